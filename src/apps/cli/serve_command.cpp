#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>
#include <vector>

#include "apps/cli/commands.hpp"
#include "brickshot/diagnostics.hpp"

namespace brickshot::cli {

int runServe(Arguments arguments) {
  const std::filesystem::path folder = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  const std::filesystem::path beside = folder / "brickshot-server";
  const std::filesystem::path installed = (folder / BRICKSHOT_SERVER_FOLDER / "brickshot-server").lexically_normal();
  const std::filesystem::path& program = std::filesystem::exists(beside) ? beside : installed;

  std::vector<const char*> words{program.c_str()};
  words.insert(words.end(), arguments.begin(), arguments.end());
  words.push_back(nullptr);
  // The process stays the same, so a service manager's signals reach the server.
  execv(program.c_str(), const_cast<char* const*>(words.data()));
  const std::string cause = std::generic_category().message(errno);
  throw Error(ErrorKind::Io, fmt::format("cannot run the server, {}: {}", program.native(), cause));
}

}  // namespace brickshot::cli
