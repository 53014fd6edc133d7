#pragma once

#include <cstdlib>
#include <string>

#include "apps/cli/command_line.hpp"

namespace brickshot::cli {

/// --password, else BRICKSHOT_PASSWORD. It is not in the option table, so no manifest, request or report can hold it.
inline void addPasswordFlag(CommandLine& line, std::string& target) {
  if (const char* password = std::getenv("BRICKSHOT_PASSWORD")) target = password;
  line.option("--password", "TEXT",
              "Opens encrypted Studio archives (default $BRICKSHOT_PASSWORD, which keeps it out of the process list)",
              [&target](const std::string& text) { target = text; });
}

}  // namespace brickshot::cli
