#pragma once

#include <cstdint>
#include <vector>

#include "raster/tile.hpp"
#include "shading/canvas.hpp"

namespace brickshot::shading {

/// A line just inside a model's outline. A dense model's edges are drawn so thin that a pale one would melt into the
/// page; this makes up for them.
class Contour {
 public:
  /// Whether the pass's own lines are too thin to serve.
  static bool isNeededFor(const raster::Pass& pass);

  explicit Contour(const raster::Pass& pass);

  /// Each tile may come on a thread of its own.
  void note(const raster::Tile& tile);
  /// After all tiles, over their pixels.
  void drawOn(const Canvas& canvas) const;

 private:
  [[nodiscard]] int samplesCoveredAt(int x, int y) const;

  int width_;
  int height_;
  int samples_;
  float opacity_;
  /// By pixel: how many of its samples see a face.
  std::vector<std::uint8_t> covered_;
};

}  // namespace brickshot::shading
