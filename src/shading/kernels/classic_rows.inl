// Lays each sample's surfaces and line over one another, in the classic look.

HWY_BEFORE_NAMESPACE();
namespace brickshot::shading::HWY_NAMESPACE {
namespace {

/// From back to front. The line goes in before the first clear face that lies clearly in front of it.
HWY_NOINLINE void addClearLayers(const Lighting& lighting, const Tile& tile, std::size_t group, const Samples& samples,
                                 Colors& colors) {
  const int at = samples.at;
  const Strokes& strokes = tile.strokes[group];
  const Colors line = shadeStrokes(lighting, strokes, at);
  Mask linePending = line.alpha > all(0.0F);
  for (std::size_t layer = tile.layerCounts[group]; layer-- > 0;) {
    const Surfaces& surfaces = tile.layerOf(group, layer);
    const Ints slope = load(surfaces.slope, at);
    const Floats slack =
        hn::Min((hn::Abs(slopesAcross(slope)) + hn::Abs(slopesDown(slope))) * all(lighting.frame.lineReach),
                all(lighting.frame.lineSlack));
    const Floats bias = slack + all(lighting.frame.lineBias + raster::kLeastLineBias + lighting.frame.depthNoise);
    const Mask hidesLine = hn::And(linePending, load(surfaces.depth, at) > load(strokes.depth, at) + bias);
    linePending = hn::AndNot(hidesLine, linePending);
    colors = over(shadeSurfaces(lighting, {surfaces, at, samples.x, samples.y}), over(only(hidesLine, line), colors));
  }
  colors = over(only(linePending, line), colors);
}

/// The last group that was filled by one paint, which the next group on a flat face repeats.
struct RecentGroup {
  Ints paint, normal;
  Colors colors;
};

HWY_INLINE Colors shadeOpaque(const Lighting& lighting, const Samples& samples, RecentGroup& recent) {
  const Surfaces& surfaces = samples.surfaces;
  const Mask covered = load(surfaces.depth, samples.at) > all(kFarDepth);
  if (none(covered)) return {all(vec3(0)), all(0.0F)};
  const Ints paint = load(surfaces.paint, samples.at);
  const Ints normal = load(surfaces.normal, samples.at);
  if (hn::AllTrue(kF, hn::And(covered, hn::And(equal(paint, recent.paint), equal(normal, recent.normal)))))
    return recent.colors;
  const std::int32_t first = surfaces.paint[static_cast<std::size_t>(samples.at)];
  if (!hn::AllTrue(kF, hn::And(covered, equal(paint, all(first))))) return shadeSurfaces(lighting, samples);
  const Reflectance& terms = lighting.reflectanceOf(first);
  if (terms.patterned || terms.mirror > 0 || lighting.ambient) return shadeSurfaces(lighting, samples);
  recent = {paint, normal, shadePaint<true>(lighting, terms, samples, covered)};
  return recent.colors;
}

HWY_NOINLINE void shadeRow(const Lighting& lighting, const Tile& tile, int row, ColorRow& HWY_RESTRICT shaded) {
  for (int at = 0; at < kLanes; at += kStep) {
    const Floats y = samplesY(lighting.frame, at) + all(tile.fromCenter.y + static_cast<float>(row));
    Floats x = samplesX(lighting.frame, at) + all(tile.fromCenter.x);
    RecentGroup recent{all(-1), all(0), {all(vec3(0)), all(0.0F)}};
    for (int column = 0; column < raster::kRowGroups; ++column, x = x + all(2.0F)) {
      const std::size_t group = Tile::groupAt(column, row);
      const Samples samples{tile.opaque[group], at, x, y};
      Colors colors = shadeOpaque(lighting, samples, recent);
      if (tile.layerCounts[group] != 0) {
        Colors layered = colors;
        addClearLayers(lighting, tile, group, samples, layered);
        colors = layered;
      } else if (!none(load(tile.strokes[group].coverage, at) > all(0.0F))) {
        colors = over(shadeStrokes(lighting, tile.strokes[group], at), colors);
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

void shadeClassic(const Lighting& lighting, const Tile& tile, const Canvas& canvas) {
  resolve(lighting.frame, tile, lighting.background, canvas,
          [&](int row, ColorRow& shaded) HWY_ATTR { shadeRow(lighting, tile, row, shaded); });
}

}  // namespace
}  // namespace brickshot::shading::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
