#include "shading/contour.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace brickshot::shading {
namespace {

/// In pixels. The contour fades out as the lines grow to this width.
constexpr double kWidthThatServes = 1.2;
constexpr float kContourOpacity = 0.6F;
constexpr float kContourGrey = 24;

}  // namespace

bool Contour::isNeededFor(const raster::Pass& pass) {
  return pass.samples > 1 && pass.lineWidth < kWidthThatServes;
}

Contour::Contour(const raster::Pass& pass)
    : width_(pass.width),
      height_(pass.height),
      samples_(pass.samples),
      opacity_(kContourOpacity * static_cast<float>(1 - pass.lineWidth / kWidthThatServes)),
      covered_(static_cast<std::size_t>(width_) * static_cast<std::size_t>(height_)) {
  assert(isNeededFor(pass));
}

void Contour::note(const raster::Tile& tile) {
  const int cellsAcrossPixel = samples_ == raster::kCellSamples ? 1 : 2;
  for (int y = 0; y < tile.size.y; ++y) {
    for (int x = 0; x < tile.size.x; ++x) {
      const std::size_t group = raster::Tile::groupAt(x / 2, y);
      const glm::ivec2 pixel = (tile.corner + glm::ivec2(x, y)) / cellsAcrossPixel;
      assert(pixel.x < width_ && pixel.y < height_);
      std::uint8_t& count = covered_[static_cast<std::size_t>(pixel.y) * static_cast<std::size_t>(width_) +
                                     static_cast<std::size_t>(pixel.x)];
      for (int sample = 0; sample < raster::kCellSamples; ++sample) {
        const auto lane = static_cast<std::size_t>(x % 2) * raster::kCellSamples + static_cast<std::size_t>(sample);
        if (std::max(tile.opaque[group].depth[lane], tile.layers.nearestOver(group, lane)) > raster::kFarDepth) ++count;
      }
    }
  }
}

/// A model that the picture's border cuts has no outline there.
int Contour::samplesCoveredAt(int x, int y) const {
  return covered_[static_cast<std::size_t>(std::clamp(y, 0, height_ - 1)) * static_cast<std::size_t>(width_) +
                  static_cast<std::size_t>(std::clamp(x, 0, width_ - 1))];
}

void Contour::drawOn(const Canvas& canvas) const {
  assert(canvas.width == width_ && canvas.height == height_);
  for (int y = 0; y < height_; ++y) {
    for (int x = 0; x < width_; ++x) {
      const int own = samplesCoveredAt(x, y);
      if (own == 0) continue;
      // What is left when the model is shrunk by a pixel is not on the line.
      const int within = std::min({own, samplesCoveredAt(x - 1, y), samplesCoveredAt(x + 1, y),
                                   samplesCoveredAt(x, y - 1), samplesCoveredAt(x, y + 1)});
      Rgba& pixel = canvas.at(x, y);
      if (within == own || pixel.a == 0) continue;
      const float ofPixel = static_cast<float>(own - within) / static_cast<float>(samples_);
      const float share = opacity_ * std::min(1.0F, ofPixel * 255 / static_cast<float>(pixel.a));
      for (std::uint8_t* channel : {&pixel.r, &pixel.g, &pixel.b}) {
        const auto value = static_cast<float>(*channel);
        *channel = static_cast<std::uint8_t>(std::lround(value + share * (kContourGrey - value)));
      }
    }
  }
}

}  // namespace brickshot::shading
