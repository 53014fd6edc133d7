#include "shading/outline.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cmath>

namespace brickshot::shading {
namespace {

/// The line is this share of the picture's shorter side wide, within these numbers of pixels.
constexpr float kOutlineShare = 1.0F / 256;
constexpr float kThinnestOutline = 1.5F;
constexpr float kThickestOutline = 12;

/// The line takes the place of `opacity` of all in the pixel that is not the outlined faces' `own` share.
Rgba withOutline(Rgba pixel, float own, Rgba color, float opacity) {
  const float alpha = static_cast<float>(pixel.a) / 255;
  const float added = opacity * (1 - own);
  const float kept = alpha - opacity * std::max(0.0F, alpha - own);
  if (added <= 0) return pixel;
  const auto mix = [&](float under, float over) {
    return static_cast<std::uint8_t>(std::lrint((under * kept + over * added) / (kept + added)));
  };
  return {mix(pixel.r, color.r), mix(pixel.g, color.g), mix(pixel.b, color.b),
          static_cast<std::uint8_t>(std::lrint(255 * std::min(1.0F, kept + added)))};
}

}  // namespace

bool Outline::isNeededFor(const scene::Scene& scene) {
  return std::ranges::any_of(scene.paints, &scene::Paint::isOutlined);
}

Outline::Outline(const scene::Scene& scene, const raster::Pass& pass)
    : size_(pass.width, pass.height),
      samples_(pass.samples),
      width_(std::clamp(kOutlineShare * static_cast<float>(std::min(size_.x, size_.y)), kThinnestOutline,
                        kThickestOutline)),
      covered_(static_cast<std::size_t>(size_.x) * static_cast<std::size_t>(size_.y)) {
  isOutlined_.reserve(scene.paints.size());
  for (const scene::Paint& paint : scene.paints) isOutlined_.push_back(paint.isOutlined ? 1 : 0);
}

std::size_t Outline::indexOf(glm::ivec2 pixel) const {
  assert(pixel.x >= 0 && pixel.x < size_.x && pixel.y >= 0 && pixel.y < size_.y);
  return static_cast<std::size_t>(pixel.y) * static_cast<std::size_t>(size_.x) + static_cast<std::size_t>(pixel.x);
}

unsigned Outline::samplesInside(const raster::Surfaces& surfaces) const {
  unsigned samples = 0;
  for (std::size_t lane = 0; lane < surfaces.depth.size(); ++lane) {
    if (surfaces.depth[lane] > raster::kFarDepth)
      samples |= unsigned{isOutlined_[static_cast<std::size_t>(surfaces.paint[lane])]} << lane;
  }
  return samples;
}

unsigned Outline::samplesInside(const raster::Tile& tile, std::size_t group) const {
  constexpr unsigned kAllSamples = 0xFF;
  const auto& paints = tile.opaque[group].paint;
  unsigned samples = 0;
  // Most groups lie within one face.
  if (tile.opaqueSamples[group] == kAllSamples && std::equal(paints.begin(), paints.end() - 1, paints.begin() + 1)) {
    samples = isOutlined_[static_cast<std::size_t>(paints[0])] * kAllSamples;
  } else if (tile.opaqueSamples[group] != 0) {
    samples = samplesInside(tile.opaque[group]);
  }
  for (std::size_t layer = 0; layer < tile.layers.countOver(group); ++layer)
    samples |= samplesInside(tile.layers.over(group, layer));
  return samples;
}

void Outline::noteCell(glm::ivec2 cell, unsigned samples) {
  if (samples_ > 1) {
    constexpr std::array<std::uint8_t, 16> kBitCounts{0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    covered_[indexOf(samples_ == raster::kCellSamples ? cell : cell / 2)] += kBitCounts[samples];
    return;
  }
  for (int sample = 0; sample < raster::kCellSamples; ++sample) {
    const glm::ivec2 pixel = 2 * cell + glm::ivec2(sample % 2, sample / 2);
    if (pixel.x < size_.x && pixel.y < size_.y) covered_[indexOf(pixel)] = samples >> sample & 1U;
  }
}

void Outline::note(const raster::Tile& tile) {
  bool isMet = false;
  for (int y = 0; y < tile.size.y; ++y) {
    for (int x = 0; x < tile.size.x; x += 2) {
      const std::size_t group = raster::Tile::groupAt(x / 2, y);
      if ((tile.opaqueSamples[group] | tile.layers.countOver(group)) == 0) continue;
      const unsigned samples = samplesInside(tile, group);
      if (samples == 0) continue;
      isMet = true;
      noteCell(tile.corner + glm::ivec2(x, y), samples % 16);
      if (x + 1 < tile.size.x) noteCell(tile.corner + glm::ivec2(x + 1, y), samples / 16);
    }
  }
  if (!isMet) return;
  // A cell is two samples wide and high, and a pixel one, two or four.
  const int shift = std::countr_zero(static_cast<unsigned>(samples_)) / 2;
  const std::lock_guard lock(mutex_);
  bounds_.low = glm::min(bounds_.low, 2 * tile.corner >> shift);
  bounds_.high = glm::max(bounds_.high, glm::min(2 * (tile.corner + tile.size) >> shift, size_) - 1);
}

std::vector<std::uint8_t> Outline::widened(const Area& area) const {
  const glm::ivec2 size = area.high - area.low + 1;
  const auto reach = static_cast<int>(std::ceil(width_));
  const std::size_t side = 2 * static_cast<std::size_t>(reach) + 1;
  // A disc for each count of samples. The more of a pixel is covered, the further out lies the edge within it.
  std::vector<std::uint8_t> discs;
  for (int count = 1; count <= samples_; ++count) {
    for (int y = -reach; y <= reach; ++y) {
      for (int x = -reach; x <= reach; ++x) {
        const float share = width_ + static_cast<float>(count) / static_cast<float>(samples_) - glm::length(vec2(x, y));
        const float within = std::clamp(share, 0.0F, 1.0F);
        discs.push_back(static_cast<std::uint8_t>(255 * (samples_ == 1 ? std::round(within) : within)));
      }
    }
  }
  std::vector<std::uint8_t> shares(static_cast<std::size_t>(size.x) * static_cast<std::size_t>(size.y));
  const auto stamp = [&](glm::ivec2 pixel, int count) {
    const glm::ivec2 low = glm::max(pixel - reach, area.low);
    const glm::ivec2 high = glm::min(pixel + reach, area.high);
    const std::uint8_t* disc = &discs[static_cast<std::size_t>(count - 1) * side * side];
    for (int y = low.y; y <= high.y; ++y) {
      const std::uint8_t* from =
          disc + static_cast<std::size_t>(y - pixel.y + reach) * side + (low.x - pixel.x + reach);
      std::uint8_t* to = shares.data() + std::ptrdiff_t{y - area.low.y} * size.x + (low.x - area.low.x);
      for (int x = 0; x <= high.x - low.x; ++x) to[x] = std::max(to[x], from[x]);
    }
  };
  for (int y = bounds_.low.y; y <= bounds_.high.y; ++y) {
    // What the picture's border cuts has no outline there.
    const std::uint8_t* row = &covered_[indexOf({0, y})];
    const std::uint8_t* above = &covered_[indexOf({0, std::max(y - 1, 0)})];
    const std::uint8_t* below = &covered_[indexOf({0, std::min(y + 1, size_.y - 1)})];
    for (int x = bounds_.low.x; x <= bounds_.high.x; ++x) {
      if (row[x] == 0) continue;
      const int around = above[x] + below[x] + row[std::max(x - 1, 0)] + row[std::min(x + 1, size_.x - 1)];
      if (row[x] + around < 5 * samples_) stamp({x, y}, row[x]);
    }
  }
  return shares;
}

void Outline::drawOn(const Canvas& canvas, Rgba color) const {
  assert(canvas.width == size_.x && canvas.height == size_.y);
  if (bounds_.high.x < 0) return;
  const auto reach = static_cast<int>(std::ceil(width_));
  const Area area{glm::max(bounds_.low - reach, 0), glm::min(bounds_.high + reach, size_ - 1)};
  const std::vector<std::uint8_t> shares = widened(area);
  auto share = shares.begin();
  for (int y = area.low.y; y <= area.high.y; ++y) {
    for (int x = area.low.x; x <= area.high.x; ++x, ++share) {
      if (*share == 0) continue;
      const float own = static_cast<float>(covered_[indexOf({x, y})]) / static_cast<float>(samples_);
      canvas.at(x, y) = withOutline(canvas.at(x, y), own, color, static_cast<float>(*share * color.a) / (255 * 255));
    }
  }
}

}  // namespace brickshot::shading
