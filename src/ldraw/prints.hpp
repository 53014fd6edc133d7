#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ldraw/file.hpp"
#include "ldraw/words.hpp"

namespace brickshot::ldraw {

/// Follows the statements with which BrickLink Studio and PartDesigner put a print on a part.
class PrintMetas {
 public:
  explicit PrintMetas(File& file) : file_(file) {}

  /// Reads what follows "0 PE_TEX_PATH".
  void readPath(Words words);
  /// Reads what follows "0 PE_TEX_INFO".
  void readInfo(Words words, std::uint32_t line);
  /// Reads what follows the corners of a polygon.
  void readCoordinates(Words words, const Command& polygon);

 private:
  File& file_;
  /// Nothing after an unreadable one.
  std::optional<std::vector<std::uint32_t>> path_{std::in_place};
};

}  // namespace brickshot::ldraw
