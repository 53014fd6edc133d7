#include "support/paths.hpp"

#include <fmt/format.h>

#include "brickshot/diagnostics.hpp"
#include "support/strings.hpp"

namespace brickshot {

namespace fs = std::filesystem;

std::string extensionOf(const fs::path& path) {
  return toLower(path.extension().native());
}

std::string_view lastSegment(std::string_view path) {
  return path.substr(path.find_last_of("/\\") + 1);
}

bool isFolder(const fs::path& path) {
  std::error_code ignored;
  return path != "-" && fs::is_directory(path, ignored);
}

bool isPresent(const fs::path& path) {
  std::error_code ignored;
  return fs::symlink_status(path, ignored).type() != fs::file_type::not_found;
}

bool isSamePath(const fs::path& first, const fs::path& second) {
  if (first.empty() || second.empty()) return false;
  if (first == "-" || second == "-") return first == second;
  std::error_code ignored;
  if (const fs::file_status status = fs::status(first, ignored); fs::exists(status))
    return !fs::is_other(status) && fs::equivalent(first, second, ignored);
  const auto resolved = [&ignored](const fs::path& path) {
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored) / "";
  };
  const fs::path place = resolved(first);
  return !place.empty() && place == resolved(second);
}

void refuseToOverwrite(const fs::path& output, const fs::path& input) {
  if (input == "-" || !isSamePath(output, input)) return;
  throw Error(ErrorKind::BadOption, fmt::format("{}: writing to it would overwrite an input", output.native()));
}

void refuseToOverwriteAny(const fs::path& output, std::span<const std::string> inputs) {
  if (!isPresent(output)) return;
  for (const std::string& input : inputs) refuseToOverwrite(output, input);
}

}  // namespace brickshot
