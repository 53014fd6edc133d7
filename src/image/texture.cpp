// Trilinear filtering of mipmaps: Williams, "Pyramidal Parametrics", 1983. A slanted footprint takes several such taps
// along its length, as in McCormack and others, "Feline: Fast Elliptical Lines for Anisotropic Texture Mapping", 1999.

#include "image/texture.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <utility>

#include "image/srgb.hpp"
#include "support/simd4.hpp"

namespace brickshot {
namespace {

constexpr float kDeepWhite = 65535;
constexpr float kMostTaps = 4;

using Deep4 [[gnu::vector_size(8)]] = std::uint16_t;

constexpr std::array<float, 256> kAlphaShares = [] {
  std::array<float, 256> shares{};
  for (std::size_t alpha = 0; alpha < shares.size(); ++alpha) shares[alpha] = static_cast<float>(alpha) / 255;
  return shares;
}();

Float4 linearOf(Rgba color) {
  return Float4{kLinearFromSrgb[color.r], kLinearFromSrgb[color.g], kLinearFromSrgb[color.b], 1} *
         kAlphaShares[color.a];
}

Float4 linearOf(DeepRgba color) {
  return toFloat4(__builtin_convertvector(std::bit_cast<Deep4>(color), Int4)) / kDeepWhite;
}

std::uint32_t wordOf(Rgba color) {
  return std::bit_cast<std::uint32_t>(color);
}

std::uint64_t wordOf(DeepRgba color) {
  return std::bit_cast<std::uint64_t>(color);
}

DeepRgba deepOf(Float4 linear) {
  const Int4 rounded = truncate4(min4(linear * kDeepWhite + 0.5F, splat4(kDeepWhite)));
  return std::bit_cast<DeepRgba>(__builtin_convertvector(rounded, Deep4));
}

/// The two texels along one axis that a position lies between.
struct TexelPair {
  int first;
  int second;
  float secondShare;
};

[[gnu::always_inline]] inline TexelPair texelsAround(float position, int size, bool wraps) {
  const float at = position * static_cast<float>(size) - 0.5F;
  const int truncated = static_cast<int>(at);
  const int first = truncated - (at < static_cast<float>(truncated) ? 1 : 0);
  const float share = at - static_cast<float>(first);
  if (first >= 0 && first < size - 1) return {first, first + 1, share};
  const auto inside = [&](int index) { return wraps ? (index % size + size) % size : std::clamp(index, 0, size - 1); };
  return {inside(first), inside(first + 1), share};
}

template <class Texel>
struct TexelGrid {
  const Texel* texels;
  int width;
  int height;

  [[nodiscard, gnu::always_inline]] Float4 blend(const TexelPair& x, const TexelPair& y) const {
    const Texel* upper = texels + static_cast<std::ptrdiff_t>(y.first) * width;
    const Texel* lower = texels + static_cast<std::ptrdiff_t>(y.second) * width;
    // Most of a print is one flat colour or another.
    const auto corner = wordOf(upper[x.first]);
    if (((corner ^ wordOf(upper[x.second])) | (corner ^ wordOf(lower[x.first])) | (corner ^ wordOf(lower[x.second]))) ==
        0)
      return linearOf(upper[x.first]);
    const auto mix = [](Float4 first, Float4 second, float share) { return first * (1 - share) + second * share; };
    return mix(mix(linearOf(upper[x.first]), linearOf(upper[x.second]), x.secondShare),
               mix(linearOf(lower[x.first]), linearOf(lower[x.second]), x.secondShare), y.secondShare);
  }

  [[nodiscard, gnu::always_inline]] Float4 bilinear(vec2 position, bool wraps) const {
    return blend(texelsAround(position.x, width, wraps), texelsAround(position.y, height, false));
  }

  [[nodiscard]] DeepImage halved() const {
    // Sampling, instead of averaging pairs, keeps an image of odd size in place.
    const auto pairsAlong = [](int size) {
      std::vector<TexelPair> pairs(static_cast<std::size_t>((size + 1) / 2));
      for (std::size_t index = 0; index < pairs.size(); ++index)
        pairs[index] = texelsAround((static_cast<float>(index) + 0.5F) / static_cast<float>(pairs.size()), size, false);
      return pairs;
    };
    const std::vector<TexelPair> columns = pairsAlong(width);
    const std::vector<TexelPair> rows = pairsAlong(height);
    DeepImage half{static_cast<int>(columns.size()), static_cast<int>(rows.size()),
                   std::vector<DeepRgba>(columns.size() * rows.size())};
    auto texel = half.pixels.begin();
    for (const TexelPair row : rows) {
      for (const TexelPair& column : columns) *texel++ = deepOf(blend(column, row));
    }
    return half;
  }
};

TexelGrid<Rgba> gridOf(const Image& image) {
  return {image.pixels().data(), image.width(), image.height()};
}

TexelGrid<DeepRgba> gridOf(const DeepImage& image) {
  return {image.pixels.data(), image.width, image.height};
}

glm::vec4 asVector(Float4 color) {
  return {color[0], color[1], color[2], color[3]};
}

}  // namespace

Texture::Texture(Image image)
    : image_(std::move(image)),
      lastLevel_(std::bit_width(static_cast<unsigned>(std::max(image_.width(), image_.height()) - 1))) {
  assert(!image_.pixels().empty());
}

void Texture::makeMipmaps() const {
  const std::lock_guard lock(mutex_);
  while (mipmaps_.size() < lastLevel_)
    mipmaps_.push_back(mipmaps_.empty() ? gridOf(image_).halved() : gridOf(mipmaps_.back()).halved());
  assert(mipmaps_.back().pixels.size() == 1);
  hasMipmaps_.store(true, std::memory_order_release);
}

const DeepImage& Texture::mipmap(std::size_t level) const {
  assert(level >= 1 && level <= lastLevel_);
  if (!hasMipmaps_.load(std::memory_order_acquire)) makeMipmaps();
  return mipmaps_[level - 1];
}

glm::vec4 Texture::sample(vec2 position, vec2 across, vec2 down, bool wraps) const {
  // Faces often end exactly at the image's border, give or take rounding.
  constexpr float kReach = 0.5005F;
  if (!(std::abs(position.x - 0.5F) <= kReach && std::abs(position.y - 0.5F) <= kReach)) return glm::vec4(0);
  const vec2 size(image_.width(), image_.height());
  float longer = glm::length(across * size);
  float shorter = glm::length(down * size);
  if (longer < shorter) {
    std::swap(longer, shorter);
    across = down;
  }
  if (!(longer < size.x + size.y))
    return asVector(lastLevel_ == 0 ? linearOf(image_.at(0, 0)) : linearOf(mipmap(lastLevel_).pixels.front()));

  const int taps = static_cast<int>(std::clamp(longer / std::max(shorter, 1.0F) + 0.5F, 1.0F, kMostTaps));
  const auto tapCount = static_cast<float>(taps);
  // A tap spans 2^level * (1 + coarserShare) texels of the image.
  const float span = std::max(longer / tapCount, 1.0F);
  const std::uint64_t texels = std::bit_floor(static_cast<std::uint64_t>(span));
  const float coarserShare = span / static_cast<float>(texels) - 1;
  const auto level = static_cast<std::size_t>(std::countr_zero(texels));
  const auto sumIn = [&](const auto grid) {
    Float4 sum{};
    for (int tap = 0; tap < taps; ++tap)
      sum += grid.bilinear(position + across * ((static_cast<float>(tap) + 0.5F) / tapCount - 0.5F), wraps);
    return sum;
  };
  const std::size_t fine = std::min(level, lastLevel_);
  Float4 sum = fine == 0 ? sumIn(gridOf(image_)) : sumIn(gridOf(mipmap(fine)));
  if (coarserShare > 0 && fine < lastLevel_)
    sum = sum * (1 - coarserShare) + sumIn(gridOf(mipmap(fine + 1))) * coarserShare;
  return asVector(sum / tapCount);
}

}  // namespace brickshot
