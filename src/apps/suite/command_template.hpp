#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "apps/common/manifest.hpp"

namespace brickshot::suite {

/// Another renderer's command line, with placeholders such as {input}. It is split into words before they are filled,
/// so a file's name stays within its word whatever it holds.
class CommandTemplate {
 public:
  /// Quotes and backslashes work as in a shell, and nothing else does. `library` fills {library}.
  /// Throws an Error of kind BadOption for an open quote, an unknown placeholder, or the lack of {input}.
  CommandTemplate(std::string_view text, std::filesystem::path library);

  /// Without {output}, the program is to write its picture to standard output.
  [[nodiscard]] bool namesOutput() const { return namesOutput_; }
  /// With {camera}, each job must have a camera.
  [[nodiscard]] bool namesCamera() const;
  [[nodiscard]] std::vector<std::string> fill(const ManifestJob& job, const std::filesystem::path& output) const;

 private:
  std::vector<std::string> words_;
  std::filesystem::path library_;
  bool namesOutput_ = false;
};

}  // namespace brickshot::suite
