// The commonest case of the classic look, in wide vectors: paints whose colour depends on the normal alone.

HWY_BEFORE_NAMESPACE();
namespace brickshot::shading::wide::HWY_NAMESPACE {
namespace {

/// Shades one vector of samples after another. Each lane keeps its paint's terms, since the next is nearly always
/// alike. Without `kClear` it takes only opaque paints.
template <bool kClear>
class PlainShader {
 public:
  HWY_INLINE explicit PlainShader(const Lighting& lighting)
      : lighting_(lighting),
        paints_(all(-1)),
        albedo_(all(vec3(0))),
        finish_{all(0.0F), all(0.0F), all(0.0F), all(0.0F)},
        glow_(all(0.0F)),
        alpha_(all(0.0F)) {}

  /// Clears `arePlain` if a paint needs more than this.
  HWY_INLINE Colors shade(Floats depth, Ints paints, Ints normals, bool& arePlain) {
    const Mask covered = depth > all(kFarDepth);
    forEachPaint(lighting_, paints, hn::AndNot(equal(paints, paints_), covered),
                 [&](const Reflectance& terms, Mask same) HWY_ATTR BRICKSHOT_INLINED {
                   if (terms.isPlain && (kClear || terms.alpha == 1)) return takeUp(terms, paints, same);
                   arePlain = false;
                 });
    const Lit lit = litByClassicLamps(lighting_, normals, finish_);
    const Vectors rgb = plus(times(albedo_, lit.tinted + glow_), {lit.white, lit.white, lit.white});
    // An opaque paint comes through asClearFace as it is.
    return only(covered, kClear ? asClearFace(rgb, {albedo_, alpha_}, lit.facing, lit.shine) : Colors{rgb, all(1.0F)});
  }

  HWY_INLINE Colors shade(const Surfaces& first, const Surfaces& second, int at, bool& arePlain) {
    return shade(loadBoth(first.depth, second.depth, at), loadBoth(first.paint, second.paint, at),
                 loadBoth(first.normal, second.normal, at), arePlain);
  }

 private:
  HWY_INLINE void takeUp(const Reflectance& terms, Ints paints, Mask lanes) {
    paints_ = select(lanes, paints, paints_);
    albedo_ = select(lanes, all(terms.albedo), albedo_);
    finish_ = {select(lanes, all(terms.diffuse), finish_.diffuse), select(lanes, all(terms.gloss), finish_.gloss),
               select(lanes, all(terms.glossSharpness), finish_.glossSharpness),
               select(lanes, all(terms.sheen), finish_.sheen)};
    glow_ = select(lanes, all(terms.glow), glow_);
    if constexpr (kClear) alpha_ = select(lanes, all(terms.alpha), alpha_);
  }

  const Lighting& lighting_;
  Ints paints_;
  Vectors albedo_;
  FinishTerms finish_;
  Floats glow_, alpha_;
};

HWY_INLINE Colors shadeStrokes(const Lighting& lighting, const Strokes& first, const Strokes& second, int at) {
  return shadeStrokes(lighting, loadBoth(first.coverage, second.coverage, at), loadBoth(first.paint, second.paint, at));
}

/// Shades groups of a row like shadeGroups, with their lines if `kStroked`. Returns those that it has left undone.
template <bool kStroked>
HWY_NOINLINE std::uint32_t shadePlainGroups(const Lighting& lighting, const Tile& tile, int row, std::uint32_t columns,
                                            std::uint32_t kept, ColorRow& HWY_RESTRICT shaded) {
  const Surfaces* const surfaces = &tile.opaque[Tile::groupAt(0, row)];
  const Strokes* const strokes = &tile.strokes[Tile::groupAt(0, row)];
  PlainShader<false> shader(lighting);
  std::uint32_t undone = 0;
  while (columns != 0) {
    const std::size_t first = takeLane(columns);
    // A last group without a partner is shaded twice.
    std::uint32_t partners = columns | static_cast<std::uint32_t>(columns == 0) << first;
    const std::size_t second = kSpan == 2 ? takeLane(partners) : first;
    columns &= ~(1U << second);
    const std::array places{placeAmong(kept, first), placeAmong(kept, second)};
    bool arePlain = true;
    for (int at = 0; at < kLanes; at += kStep) {
      Colors colors = shader.shade(surfaces[first], surfaces[second], at, arePlain);
      if constexpr (kStroked) colors = over(shadeStrokes(lighting, strokes[first], strokes[second], at), colors);
      const std::array channels = channelsOf(colors);
#pragma GCC unroll 4
      for (std::size_t channel = 0; channel < channels.size(); ++channel) {
#pragma GCC unroll 2
        for (int half = 0; half < kSpan; ++half)
          narrow::store(halfOf(channels[channel], half), shaded.channels[channel], places[half] + at);
      }
    }
    undone |= (1U << first | 1U << second) & (arePlain ? 0U : ~0U);
  }
  return undone;
}

/// The colours of a row of stacks, which serve two rows of groups.
struct alignas(64) StackColors {
  /// By column and channel.
  std::array<std::array<raster::Batch<float>, 4>, raster::kRowGroups> samples;
  /// A bit for each column that is filled in.
  std::uint32_t columns;
};

/// Shades these columns' stacks with all that lies behind and among them, from an even row down, if all is plain.
HWY_NOINLINE void shadePlainStacks(const Lighting& lighting, const Tile& tile, int row, std::uint32_t columns,
                                   StackColors& HWY_RESTRICT shaded) {
  const raster::ClearLayers& layers = tile.layers;
  PlainShader<true> shader(lighting);
  shaded.columns = 0;
  while (columns != 0) {
    const std::size_t column = takeLane(columns);
    const std::size_t stack = raster::ClearLayers::stackOf(Tile::groupAt(0, row)) + column;
    // Deep layers do not fit the cache.
    const std::size_t ahead = (stack + 1) % raster::ClearLayers::kStacks;
    bool arePlain = true;
    for (int lane = 0; lane < raster::kWidestBatch; lane += kStep) {
      const std::size_t first = Tile::groupAt(0, row + lane / kLanes) + column;
      const std::size_t second = first + kToLastGroup;
      const int at = lane % kLanes;
      PendingLine line(shadeStrokes(lighting, tile.strokes[first], tile.strokes[second], at),
                       loadBoth(tile.strokes[first].depth, tile.strokes[second].depth, at));
      Colors colors = asOpaque(shader.shade(tile.opaque[first], tile.opaque[second], at, arePlain));
      for (std::size_t number = layers.counts[stack]; number-- > 0 && arePlain;) {
        if (lane == 0 && number < layers.counts[ahead]) raster::prefetch(layers.layerOf(ahead, number));
        const raster::Layer& layer = layers.layerOf(stack, number);
        const Floats depth = load(layer.depth, lane);
        if (kSpan == 1 && none(depth > all(kFarDepth))) continue;
        colors = line.beforeFace(lighting.frame, depth, load(layer.slope, lane), colors);
        colors = over(shader.shade(depth, load(layer.paint, lane), load(layer.normal, lane), arePlain), colors);
      }
      const std::array channels = channelsOf(line.atLast(colors));
#pragma GCC unroll 4
      for (std::size_t channel = 0; channel < channels.size(); ++channel)
        store(channels[channel], shaded.samples[column][channel], lane);
    }
    shaded.columns |= static_cast<std::uint32_t>(arePlain) << column;
  }
}

}  // namespace
}  // namespace brickshot::shading::wide::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
