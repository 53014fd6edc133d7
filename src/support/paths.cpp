#include "support/paths.hpp"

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

}  // namespace brickshot
