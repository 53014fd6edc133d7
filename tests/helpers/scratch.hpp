#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace brickshot::test {

/// A new, empty folder that is removed with all that it holds.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

  /// Writes a file, making its folders, and returns its whole path.
  std::filesystem::path write(const std::filesystem::path& name, std::string_view bytes) const;
  [[nodiscard]] std::string read(const std::filesystem::path& name) const;

 private:
  std::filesystem::path path_;
};

/// Throws if the file cannot be read.
std::string fileBytes(const std::filesystem::path& path);

/// A path within the checkout, such as "scenes/ldraw".
std::filesystem::path sourcePath(const std::filesystem::path& name);

}  // namespace brickshot::test
