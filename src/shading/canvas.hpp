#pragma once

#include <cassert>
#include <cstddef>

#include "brickshot/image.hpp"

namespace brickshot::shading {

/// Pixels to draw into, which belong to someone else.
struct Canvas {
  Rgba* first = nullptr;
  int width = 0;
  int height = 0;
  /// In pixels, from one row to the next.
  std::ptrdiff_t stride = 0;

  static Canvas of(Image& image) { return {image.pixels().data(), image.width(), image.height(), image.width()}; }

  [[nodiscard]] Rgba& at(int x, int y) const {
    assert(x >= 0 && x < width && y >= 0 && y < height);
    return first[y * stride + x];
  }
};

/// What a pixel holds where nothing is drawn. Under full transparency there is no colour.
constexpr Rgba emptyPixel(Rgba background) {
  return background.a == 0 ? Rgba{} : background;
}

}  // namespace brickshot::shading
