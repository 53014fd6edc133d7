#include "brickshot/diagnostics.hpp"

#include "support/strings.hpp"

namespace brickshot {

std::string toString(const Diagnostic& diagnostic) {
  const std::string place = diagnostic.line == 0 ? "" : ":" + std::to_string(diagnostic.line);
  return printable(diagnostic.file + place + ": warning: " + diagnostic.text);
}

}  // namespace brickshot
