#include "image/encoding_rules.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "brickshot/diagnostics.hpp"

namespace brickshot {

void requireEncodable(const Image& image, std::string_view format, int longestSide) {
  if (image.pixels().empty()) throw Error(ErrorKind::BadOption, "an empty image cannot be encoded");
  if (std::max(image.width(), image.height()) > longestSide) {
    throw Error(ErrorKind::BadOption, fmt::format("a {} has at most {} pixels a side, and the picture is {}x{}", format,
                                                  longestSide, image.width(), image.height()));
  }
}

void requireQuality(int quality) {
  if (quality < 1 || quality > 100) {
    throw Error(ErrorKind::BadOption, fmt::format("a picture's quality must be from 1 to 100, not {}", quality));
  }
}

}  // namespace brickshot
