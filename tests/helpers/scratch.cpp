#include "helpers/scratch.hpp"

#include <cerrno>
#include <cstdlib>
#include <limits>
#include <system_error>

#include "support/files.hpp"

namespace brickshot::test {

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "brickshot-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::system_error(errno, std::generic_category(), name);
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Scratch::write(const std::filesystem::path& name, std::string_view bytes) const {
  writeOutput(path_ / name, bytes);
  return path_ / name;
}

std::string Scratch::read(const std::filesystem::path& name) const {
  return fileBytes(path_ / name);
}

std::string fileBytes(const std::filesystem::path& path) {
  return readInput(path, std::numeric_limits<std::uint32_t>::max());
}

std::filesystem::path sourcePath(const std::filesystem::path& name) {
  return BRICKSHOT_SOURCE_DIR / name;
}

}  // namespace brickshot::test
