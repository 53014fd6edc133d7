// Averages shaded samples into pixels in linear light, lays them over the background, and encodes them as sRGB.

HWY_BEFORE_NAMESPACE();
namespace brickshot::shading::wide::HWY_NAMESPACE {
namespace {

using raster::kRowSamples;
using raster::kTileWidth;

/// Red, green, blue and alpha for the samples of one row of cells, or for fewer pixels.
struct alignas(64) ColorRow {
  std::array<std::array<float, kRowSamples>, 4> channels;
};

/// Each four samples become their mean, from `first` on in `means`, which may be the same row.
HWY_INLINE void averageFours(const ColorRow& samples, int count, ColorRow& means, int first = 0) {
  for (std::size_t channel = 0; channel < samples.channels.size(); ++channel) {
    for (int at = 0; at < count; at += kStep) {
      Floats a, b, c, d;
      hn::LoadInterleaved4(kF, &samples.channels[channel][static_cast<std::size_t>(at) * 4], a, b, c, d);
      assert(first + at + kStep <= kRowSamples);
      store(((a + b) + (c + d)) * all(0.25F), means.channels[channel], first + at);
    }
  }
}

/// From 0 to 255, by a polynomial in the fourth root that is fitted to within 0.02.
HWY_INLINE Ints encodeSrgb(Floats linear) {
  // The straight part near black, from IEC 61966-2-1.
  constexpr float kEndOfToe = 0.0031308F;
  constexpr float kToeSlope = 12.92F;
  constexpr std::array<float, 5> kTerms{-16.68533F, 51.55419F, 282.38508F, -81.46371F, 19.22095F};
  const Floats bounded = clamp(linear, 0, 1);
  const Floats root = hn::Sqrt(hn::Sqrt(bounded));
  const Floats curve =
      all(kTerms[0]) +
      root * (all(kTerms[1]) + root * (all(kTerms[2]) + root * (all(kTerms[3]) + root * all(kTerms[4]))));
  return nearestInts(select(bounded < all(kEndOfToe), bounded * all(kToeSlope * 255), curve));
}

using PixelRow = std::array<std::int32_t, kRowSamples>;

HWY_INLINE void encodePixels(Rgba background, const ColorRow& row, int count, PixelRow& pixels) {
  static_assert(std::endian::native == std::endian::little);
  const Floats backAlpha = all(static_cast<float>(background.a) / 255);
  const Colors back{
      times(all(vec3(kLinearFromSrgb[background.r], kLinearFromSrgb[background.g], kLinearFromSrgb[background.b])),
            backAlpha),
      backAlpha};
  const Ints empty = all(std::bit_cast<std::int32_t>(emptyPixel(background)));
  const auto& [red, green, blue, alphas] = row.channels;
  for (int at = 0; at < count; at += kStep) {
    const Mask covered = load(alphas, at) > all(0.5F / 255);
    if (none(covered)) {
      store(empty, pixels, at);
      continue;
    }
    const Colors colors = over({{load(red, at), load(green, at), load(blue, at)}, load(alphas, at)}, back);
    const Vectors straight = times(colors.rgb, all(1.0F) / hn::Max(colors.alpha, all(1e-6F)));
    const Ints alpha = nearestInts(clamp(colors.alpha, 0, 1) * all(255.0F));
    const Ints packed = hn::Or(hn::Or(encodeSrgb(straight.x), hn::ShiftLeft<8>(encodeSrgb(straight.y))),
                               hn::Or(hn::ShiftLeft<16>(encodeSrgb(straight.z)), hn::ShiftLeft<24>(alpha)));
    store(select(covered, packed, empty), pixels, at);
  }
}

/// `shadeRow(row, colors)` gives the samples of one row of cells, with no channel above its alpha.
template <class ShadeRow>
HWY_INLINE void resolve(const Frame& frame, const Tile& tile, Rgba background, const Canvas& canvas,
                        const ShadeRow& shadeRow) {
  const glm::ivec2 corner(vec2(tile.corner) / frame.cellsPerPixel);
  const int width = std::min(static_cast<int>(kTileWidth / frame.cellsPerPixel), canvas.width - corner.x);
  const auto write = [&](const std::int32_t* from, int x, int y, int count) {
    if (corner.y + y < canvas.height)
      std::memcpy(static_cast<void*>(&canvas.at(corner.x + x, corner.y + y)), from,
                  sizeof(Rgba) * static_cast<std::size_t>(count));
  };
  ColorRow colors;
  ColorRow below;
  PixelRow pixels;
  for (int row = 0; row < tile.size.y; ++row) {
    shadeRow(row, colors);
    if (frame.pass.samples == 1) {
      encodePixels(background, colors, kRowSamples, pixels);
      for (int x = 0; x < width; x += 2) {
        for (int half = 0; half < 2; ++half)
          write(pixels.data() + (x + half) * 2, x, row * 2 + half, std::min(2, width - x));
      }
      continue;
    }
    averageFours(colors, kTileWidth, colors);
    if (frame.pass.samples == 4) {
      encodePixels(background, colors, kTileWidth, pixels);
      write(pixels.data(), 0, row, width);
      continue;
    }
    shadeRow(++row, below);
    averageFours(below, kTileWidth, below);
    for (std::size_t channel = 0; channel < 4; ++channel) {
      auto& upper = colors.channels[channel];
      const auto& lower = below.channels[channel];
      for (std::size_t x = 0; x < kTileWidth; x += 2)
        upper[x / 2] = ((upper[x] + upper[x + 1]) + (lower[x] + lower[x + 1])) * 0.25F;
    }
    encodePixels(background, colors, kTileWidth / 2, pixels);
    write(pixels.data(), 0, row / 2, width);
  }
}

}  // namespace
}  // namespace brickshot::shading::wide::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
