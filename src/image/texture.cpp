#include "image/texture.hpp"

#include <algorithm>
#include <cmath>

#include "image/srgb.hpp"

namespace brickshot {
namespace {

constexpr float kDeepWhite = 65535;
constexpr float kMostTaps = 4;

}  // namespace

Texture::Texture(Image image) : image_(std::move(image)) {
  while (sizeOf(smaller_.size()) != glm::ivec2(1)) smaller_.push_back(halved(smaller_.size()));
}

glm::ivec2 Texture::sizeOf(std::size_t level) const {
  if (level == 0) return {image_.width(), image_.height()};
  return {smaller_[level - 1].width, smaller_[level - 1].height};
}

glm::vec4 Texture::texel(std::size_t level, int x, int y) const {
  if (level == 0) {
    const Rgba color = image_.at(x, y);
    return glm::vec4(kLinearFromSrgb[color.r], kLinearFromSrgb[color.g], kLinearFromSrgb[color.b], 1) *
           (static_cast<float>(color.a) / 255);
  }
  const DeepImage& image = smaller_[level - 1];
  const DeepRgba color =
      image.pixels[static_cast<std::size_t>(y) * static_cast<std::size_t>(image.width) + static_cast<std::size_t>(x)];
  return glm::vec4(color.r, color.g, color.b, color.a) / kDeepWhite;
}

DeepImage Texture::halved(std::size_t level) const {
  const glm::ivec2 size = (sizeOf(level) + 1) / 2;
  DeepImage image{size.x, size.y, {}};
  image.pixels.reserve(static_cast<std::size_t>(size.x) * static_cast<std::size_t>(size.y));
  const auto deep = [](float value) {
    return static_cast<std::uint16_t>(std::min(value * kDeepWhite + 0.5F, kDeepWhite));
  };
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      // Sampling, instead of averaging pairs, keeps an image of odd size in place.
      const glm::vec4 mean = bilinear(level, (vec2(x, y) + 0.5F) / vec2(size), false);
      image.pixels.push_back({deep(mean.r), deep(mean.g), deep(mean.b), deep(mean.a)});
    }
  }
  return image;
}

glm::vec4 Texture::bilinear(std::size_t level, vec2 position, bool wraps) const {
  const glm::ivec2 size = sizeOf(level);
  const vec2 at = position * vec2(size) - 0.5F;
  const vec2 corner = glm::floor(at);
  const vec2 share = at - corner;
  const auto column = [&](int x) { return wraps ? (x % size.x + size.x) % size.x : std::clamp(x, 0, size.x - 1); };
  const int left = column(static_cast<int>(corner.x));
  const int right = column(static_cast<int>(corner.x) + 1);
  const auto row = [&](int offset) {
    const int y = std::clamp(static_cast<int>(corner.y) + offset, 0, size.y - 1);
    return texel(level, left, y) * (1 - share.x) + texel(level, right, y) * share.x;
  };
  return row(0) * (1 - share.y) + row(1) * share.y;
}

glm::vec4 Texture::sample(vec2 position, vec2 across, vec2 down, bool wraps) const {
  // Faces often end exactly at the image's border, give or take rounding.
  constexpr float kReach = 0.5005F;
  if (!(std::abs(position.x - 0.5F) <= kReach && std::abs(position.y - 0.5F) <= kReach)) return glm::vec4(0);
  const vec2 size(sizeOf(0));
  if (glm::length(across * size) < glm::length(down * size)) std::swap(across, down);
  const float longer = glm::length(across * size);
  const float shorter = std::max(glm::length(down * size), 1.0F);
  if (!(longer < size.x + size.y)) return texel(smaller_.size(), 0, 0);

  // Several taps along a slanted footprint keep it sharp across.
  const float taps = std::clamp(std::floor(longer / shorter + 0.5F), 1.0F, kMostTaps);
  int exponent = 0;
  const float coarserShare = 2 * std::frexp(std::max(longer / taps, 1.0F), &exponent) - 1;
  const std::size_t level = std::min(static_cast<std::size_t>(exponent - 1), smaller_.size());
  glm::vec4 sum(0);
  for (int tap = 0; tap < static_cast<int>(taps); ++tap) {
    const vec2 at = position + across * ((static_cast<float>(tap) + 0.5F) / taps - 0.5F);
    sum += bilinear(level, at, wraps) * (1 - coarserShare);
    if (coarserShare > 0) sum += bilinear(std::min(level + 1, smaller_.size()), at, wraps) * coarserShare;
  }
  return sum / taps;
}

}  // namespace brickshot
