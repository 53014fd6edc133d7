#pragma once

#include <algorithm>

#include "brickshot/image.hpp"

namespace brickshot {

/// Copies `piece` into `image`, in which it must fit.
inline void paste(Image& image, int left, int top, const Image& piece) {
  for (int y = 0; y < piece.height() && piece.width() > 0; ++y)
    std::copy_n(piece.pixels().begin() + std::ptrdiff_t{y} * piece.width(), piece.width(), &image.at(left, top + y));
}

}  // namespace brickshot
