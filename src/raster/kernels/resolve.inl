// Lays each sample's surfaces and line over one another, and averages samples into pixels, in linear light.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::HWY_NAMESPACE {
namespace {

HWY_INLINE Colors over(const Colors& front, const Colors& back) {
  const Floats through = all(1.0F) - front.alpha;
  return {plus(front.rgb, times(back.rgb, through)), front.alpha + back.alpha * through};
}

HWY_INLINE Colors only(Mask mask, const Colors& colors) {
  return {select(mask, colors.rgb, all(vec3(0))), select(mask, colors.alpha, all(0.0F))};
}

/// From back to front. The line goes in before the first clear face that lies clearly in front of it.
HWY_NOINLINE void addClearLayers(const Frame& frame, const Tile& tile, std::size_t group, const Samples& samples,
                                 Colors& colors) {
  const int at = samples.at;
  const Strokes& strokes = tile.strokes[group];
  const Colors line = shadeStrokes(frame, strokes, at);
  Mask linePending = line.alpha > all(0.0F);
  for (std::size_t layer = tile.layerCounts[group]; layer-- > 0;) {
    const Surfaces& surfaces = tile.layerOf(group, layer);
    const Ints slope = load(surfaces.slope, at);
    const Floats slack = hn::Min((hn::Abs(slopesAcross(slope)) + hn::Abs(slopesDown(slope))) * all(frame.lineReach),
                                 all(frame.lineSlack));
    const Floats bias = slack + all(frame.lineBias + kLeastLineBias + frame.depthNoise);
    const Mask hidesLine = hn::And(linePending, load(surfaces.depth, at) > load(strokes.depth, at) + bias);
    linePending = hn::AndNot(hidesLine, linePending);
    colors = over(shadeSurfaces(frame, {surfaces, at, samples.x, samples.y}), over(only(hidesLine, line), colors));
  }
  colors = over(only(linePending, line), colors);
}

/// Red, green, blue and alpha for the samples of one row of cells, or for fewer pixels.
struct alignas(32) ColorRow {
  std::array<std::array<float, kRowSamples>, 4> channels;
};

/// The last group that was filled by one look, which the next group on a flat face repeats.
struct RecentGroup {
  Ints paint, normal;
  Colors colors;
};

HWY_INLINE Colors shadeOpaque(const Frame& frame, const Samples& samples, RecentGroup& recent) {
  const Surfaces& surfaces = samples.surfaces;
  const Mask covered = load(surfaces.depth, samples.at) > all(kFarDepth);
  if (none(covered)) return {all(vec3(0)), all(0.0F)};
  const Ints paint = load(surfaces.paint, samples.at);
  const Ints normal = load(surfaces.normal, samples.at);
  if (hn::AllTrue(kF, hn::And(covered, hn::And(equal(paint, recent.paint), equal(normal, recent.normal)))))
    return recent.colors;
  const std::int32_t first = surfaces.paint[static_cast<std::size_t>(samples.at)];
  if (!hn::AllTrue(kF, hn::And(covered, equal(paint, all(first))))) return shadeSurfaces(frame, samples);
  const Look& look = frame.looks[static_cast<std::size_t>(first)];
  if (look.patterned || look.mirror > 0 || frame.ambient != nullptr) return shadeSurfaces(frame, samples);
  recent = {paint, normal, shadeLook<true>(frame, look, samples, covered)};
  return recent.colors;
}

HWY_NOINLINE void shadeRow(const Frame& frame, const Tile& tile, int row, ColorRow& HWY_RESTRICT shaded) {
  for (int at = 0; at < kLanes; at += kStep) {
    const Floats y = samplesY(frame, at) + all(tile.fromCenter.y + static_cast<float>(row));
    Floats x = samplesX(frame, at) + all(tile.fromCenter.x);
    RecentGroup recent{all(-1), all(0), {all(vec3(0)), all(0.0F)}};
    for (int column = 0; column < kRowGroups; ++column, x = x + all(2.0F)) {
      const std::size_t group = Tile::groupAt(column, row);
      const Samples samples{tile.opaque[group], at, x, y};
      Colors colors = shadeOpaque(frame, samples, recent);
      if (tile.layerCounts[group] != 0) {
        Colors layered = colors;
        addClearLayers(frame, tile, group, samples, layered);
        colors = layered;
      } else if (!none(load(tile.strokes[group].coverage, at) > all(0.0F))) {
        colors = over(shadeStrokes(frame, tile.strokes[group], at), colors);
      }
      // Light beyond white would spread over its pixel's other samples and undo the anti-aliasing.
      const int first = column * kLanes + at;
      store(hn::Min(colors.rgb.x, colors.alpha), shaded.channels[0], first);
      store(hn::Min(colors.rgb.y, colors.alpha), shaded.channels[1], first);
      store(hn::Min(colors.rgb.z, colors.alpha), shaded.channels[2], first);
      store(colors.alpha, shaded.channels[3], first);
    }
  }
}

/// In place: each four values become their mean.
HWY_INLINE void averageFours(ColorRow& row, int means) {
  for (auto& channel : row.channels) {
    for (int at = 0; at < means; at += kStep) {
      Floats a, b, c, d;
      hn::LoadInterleaved4(kF, &channel[static_cast<std::size_t>(at) * 4], a, b, c, d);
      store(((a + b) + (c + d)) * all(0.25F), channel, at);
    }
  }
}

/// From 0 to 255, by a polynomial in the fourth root that is fitted to within 0.02.
HWY_INLINE Ints encodeSrgb(Floats linear) {
  constexpr std::array<float, 5> kTerms{-16.68533F, 51.55419F, 282.38508F, -81.46371F, 19.22095F};
  const Floats bounded = clamp(linear, 0, 1);
  const Floats root = hn::Sqrt(hn::Sqrt(bounded));
  const Floats curve =
      all(kTerms[0]) +
      root * (all(kTerms[1]) + root * (all(kTerms[2]) + root * (all(kTerms[3]) + root * all(kTerms[4]))));
  return nearestInts(select(bounded < all(0.0031308F), bounded * all(12.92F * 255), curve));
}

using PixelRow = std::array<std::int32_t, kRowSamples>;

HWY_INLINE void encodePixels(const Frame& frame, const ColorRow& row, int count, PixelRow& pixels) {
  static_assert(std::endian::native == std::endian::little);
  const Rgba background = frame.options.background;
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

void resolve(const Frame& frame, const Tile& tile, Image& image) {
  const glm::ivec2 corner(vec2(tile.corner) / frame.cellsPerPixel);
  const int width = std::min(static_cast<int>(kTileWidth / frame.cellsPerPixel), image.width() - corner.x);
  const auto write = [&](const std::int32_t* from, int x, int y, int count) {
    if (corner.y + y < image.height())
      std::memcpy(static_cast<void*>(&image.at(corner.x + x, corner.y + y)), from,
                  sizeof(Rgba) * static_cast<std::size_t>(count));
  };
  ColorRow colors;
  ColorRow below;
  PixelRow pixels;
  for (int row = 0; row < tile.size.y; ++row) {
    shadeRow(frame, tile, row, colors);
    if (frame.options.samples == 1) {
      encodePixels(frame, colors, kRowSamples, pixels);
      for (int x = 0; x < width; x += 2) {
        for (int half = 0; half < 2; ++half)
          write(pixels.data() + (x + half) * 2, x, row * 2 + half, std::min(2, width - x));
      }
      continue;
    }
    averageFours(colors, kTileWidth);
    if (frame.options.samples == 4) {
      encodePixels(frame, colors, kTileWidth, pixels);
      write(pixels.data(), 0, row, width);
      continue;
    }
    shadeRow(frame, tile, ++row, below);
    averageFours(below, kTileWidth);
    for (std::size_t channel = 0; channel < 4; ++channel) {
      auto& upper = colors.channels[channel];
      const auto& lower = below.channels[channel];
      for (std::size_t x = 0; x < kTileWidth; x += 2)
        upper[x / 2] = ((upper[x] + upper[x + 1]) + (lower[x] + lower[x + 1])) * 0.25F;
    }
    encodePixels(frame, colors, kTileWidth / 2, pixels);
    write(pixels.data(), 0, row / 2, width);
  }
}

constexpr Kernels kKernels{"", viewBoxes, isHidden, drawTriangles, drawLines, resolve};

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
