// Lays each sample's surfaces and line over one another, in the classic look. A row's groups are sorted by the work
// that they need, since a branch for each group would mispredict at every edge in the picture.

HWY_BEFORE_NAMESPACE();
namespace brickshot::shading::HWY_NAMESPACE {
namespace {

using wide::ColorRow;
using wide::StackColors;

/// The paint of the first of these samples, or 0 if there is none.
HWY_INLINE std::int32_t firstPaint(const Surfaces& surfaces, unsigned samples) {
  const std::int32_t paint = surfaces.paint[static_cast<std::size_t>(std::countr_zero(samples | 1U << (kLanes - 1)))];
  return paint & -static_cast<std::int32_t>(samples != 0);
}

/// Whether these samples all have this paint, and it is plain.
HWY_INLINE bool isPlain(const Lighting& lighting, const Surfaces& surfaces, unsigned samples, std::int32_t paint) {
  for (int at = 0; at < kLanes; at += kStep) samples &= ~(bitsOf(equal(load(surfaces.paint, at), all(paint))) << at);
  return samples == 0 && lighting.reflectanceOf(paint).isPlain && !lighting.ambient;
}

/// `covered` has a bit for each sample with a surface, of the whole group or at least of those to shade.
HWY_INLINE Colors shadeCovered(const Lighting& lighting, const Samples& samples, unsigned covered) {
  const std::int32_t paint = firstPaint(samples.surfaces, covered);
  if (HWY_UNLIKELY(!isPlain(lighting, samples.surfaces, covered, paint))) return shadeSurfaces(lighting, samples);
  const Mask mask = maskOf(covered, samples.at);
  return only(mask, shadePaint<true>(lighting, lighting.reflectanceOf(paint), samples, mask));
}

HWY_INLINE Colors shadeStrokes(const Lighting& lighting, const Strokes& strokes, int at) {
  return shadeStrokes(lighting, load(strokes.coverage, at), load(strokes.paint, at));
}

HWY_INLINE Colors shadeLayered(const Lighting& lighting, const Tile& tile, std::size_t group, const Samples& samples) {
  const int at = samples.at;
  PendingLine line(shadeStrokes(lighting, tile.strokes[group], at), load(tile.strokes[group].depth, at));
  Colors colors = asOpaque(shadeCovered(lighting, samples, tile.opaqueSamples[group]));
  for (std::size_t number = tile.layers.countOver(group); number-- > 0;) {
    const Surfaces surfaces = tile.layers.over(group, number);
    const unsigned covered = bitsOf(load(surfaces.depth, at) > all(kFarDepth)) << at;
    if (covered == 0) continue;
    colors = line.beforeFace(lighting.frame, load(surfaces.depth, at), load(surfaces.slope, at), colors);
    colors = over(shadeCovered(lighting, {surfaces, at, samples.x, samples.y}, covered), colors);
  }
  return line.atLast(colors);
}

/// A row's groups by the work that they need, with a bit for each column. An empty group is in none.
struct RowPlan {
  /// Opaque surfaces alone; a line over those; and clear layers as well.
  std::uint32_t bare = 0;
  std::uint32_t stroked = 0;
  std::uint32_t layered = 0;
  /// The same samples as the group on the left, as all over a flat face. They are not shaded again.
  std::uint32_t repeated = 0;

  [[nodiscard]] std::uint32_t shaded() const { return bare | stroked | layered; }
};

HWY_INLINE RowPlan planRow(const Lighting& lighting, const Tile& tile, int row) {
  const std::uint32_t opaque = columnsOtherThan(0, tile.opaqueSamples, row);
  const std::uint32_t stroked = columnsOtherThan(0, tile.strokedSamples, row);
  const std::uint32_t layered = columnsOtherThan(0, tile.layers.counts, row / 2);
  const std::uint32_t whole = ~(columnsOtherThan(0xFF, tile.opaqueSamples, row) | stroked | layered);
  const Surfaces* const groups = &tile.opaque[Tile::groupAt(0, row)];
  std::uint32_t repeated = 0;
  for (std::uint32_t rest = whole & whole << 1U; rest != 0;) {
    const std::size_t column = takeLane(rest);
    const Surfaces& own = groups[column];
    const Surfaces& left = groups[column - 1];
    Ints differences = all(0);
    for (int at = 0; at < kLanes; at += kStep) {
      differences = hn::Or(differences, hn::Or(hn::Xor(load(own.paint, at), load(left.paint, at)),
                                               hn::Xor(load(own.normal, at), load(left.normal, at))));
    }
    repeated |= (hn::AllTrue(kF, equal(differences, all(0))) ? 1U : 0U) << column;
  }
  // Only a plain paint looks the same further along. Adding a run's lowest bit carries through the run and wipes it.
  for (std::uint32_t starts = repeated & ~(repeated << 1U); starts != 0;) {
    const std::size_t column = takeLane(starts);
    if (!isPlain(lighting, groups[column], firstLanes(kLanes), groups[column].paint[0]))
      repeated &= repeated + (1U << column);
  }
  return {opaque & ~(stroked | layered | repeated), stroked & ~layered, layered, repeated};
}

HWY_NOINLINE void shadeAnyGroups(const Lighting& lighting, const Tile& tile, int row, const RowPlan& plan,
                                 std::uint32_t kept, ColorRow& HWY_RESTRICT shaded) {
  const auto forEach = [&](std::uint32_t columns, const auto& shade) HWY_ATTR {
    while (columns != 0) {
      const std::size_t column = takeLane(columns);
      const std::size_t group = Tile::groupAt(0, row) + column;
      const int first = placeAmong(kept, column);
      for (int at = 0; at < kLanes; at += kStep) {
        const Floats x = samplesX(lighting.frame, at) + all(tile.fromCenter.x + static_cast<float>(2 * column));
        const Floats y = samplesY(lighting.frame, at) + all(tile.fromCenter.y + static_cast<float>(row));
        const std::array channels = channelsOf(shade(group, Samples{tile.opaque[group], at, x, y}));
#pragma GCC unroll 4
        for (std::size_t channel = 0; channel < channels.size(); ++channel)
          store(channels[channel], shaded.channels[channel], first + at);
      }
    }
  };
  const auto bare = [&](std::size_t group, const Samples& samples) HWY_ATTR BRICKSHOT_INLINED {
    return shadeCovered(lighting, samples, tile.opaqueSamples[group]);
  };
  forEach(plan.bare, bare);
  forEach(plan.stroked, [&](std::size_t group, const Samples& samples) HWY_ATTR BRICKSHOT_INLINED {
    return over(shadeStrokes(lighting, tile.strokes[group], samples.at), bare(group, samples));
  });
  forEach(plan.layered, [&](std::size_t group, const Samples& samples)
                            HWY_ATTR BRICKSHOT_INLINED { return shadeLayered(lighting, tile, group, samples); });
}

/// Returns the columns that it has left undone.
HWY_INLINE std::uint32_t takeFromStacks(const StackColors& stacks, int row, std::uint32_t columns, std::uint32_t kept,
                                        ColorRow& shaded) {
  for (std::uint32_t rest = columns & stacks.columns; rest != 0;) {
    const std::size_t column = takeLane(rest);
    for (std::size_t channel = 0; channel < shaded.channels.size(); ++channel) {
      for (int at = 0; at < kLanes; at += kStep) {
        store(load(stacks.samples[column][channel], row % 2 * kLanes + at), shaded.channels[channel],
              placeAmong(kept, column) + at);
      }
    }
  }
  return columns & ~stacks.columns;
}

/// Shades the plan's groups. Each goes where it stands among `kept`, which holds them all and may hold more. `stacks`
/// carries colours from an even row to the next.
HWY_INLINE void shadeGroups(const Lighting& lighting, const Tile& tile, int row, RowPlan plan, std::uint32_t kept,
                            StackColors& stacks, ColorRow& shaded) {
  if (lighting.takesLampsAlone) {
    if (plan.layered != 0) {
      if (row % 2 == 0) wide::shadePlainStacks(lighting, tile, row, plan.layered, stacks);
      plan.layered = takeFromStacks(stacks, row, plan.layered, kept, shaded);
    }
    plan.bare = wide::shadePlainGroups<false>(lighting, tile, row, plan.bare, kept, shaded);
    plan.stroked = wide::shadePlainGroups<true>(lighting, tile, row, plan.stroked, kept, shaded);
  }
  if (plan.shaded() != 0) shadeAnyGroups(lighting, tile, row, plan, kept, shaded);
}

/// `pixels` has two for each shaded group of the row. Returns those of the next row.
HWY_INLINE const std::int32_t* writeRow(const std::int32_t* pixels, const RowPlan& plan, int width, Rgba* line) {
  const std::uint32_t shaded = plan.shaded();
  const std::uint32_t written = shaded | plan.repeated;
  // At an odd width, the last group has one pixel.
  const std::uint32_t halved = written & static_cast<std::uint32_t>(width % 2) << (width / 2 % raster::kRowGroups);
  const std::int32_t* end = pixels;
  for (std::uint32_t rest = written & ~halved; rest != 0;) {
    const std::size_t column = takeLane(rest);
    end += 2 * std::size_t{shaded >> column & 1U};
    std::memcpy(static_cast<void*>(line + 2 * column), end - 2, 2 * sizeof(Rgba));
  }
  end = pixels + std::ptrdiff_t{2} * std::popcount(shaded);
  if (halved != 0) std::memcpy(static_cast<void*>(line + width - 1), end - 2, sizeof(Rgba));
  return end;
}

/// With a cell to a pixel, only the groups that are shaded are averaged and encoded, and empty ones are not written.
/// Several rows are encoded at once, since one alone is too short to hide the wait for its divisions and roots.
HWY_INLINE void resolveCells(const Lighting& lighting, const Tile& tile, const Canvas& canvas) {
  ColorRow samples{};
  ColorRow means{};
  StackColors stacks;
  wide::PixelRow pixels;
  std::array<RowPlan, raster::kTileHeight> plans;
  for (int first = 0, row = 0; first < tile.size.y; first = row) {
    int count = 0;
    for (; row < tile.size.y && count + raster::kTileWidth <= raster::kRowSamples; ++row) {
      const RowPlan& plan = plans[static_cast<std::size_t>(row)] = planRow(lighting, tile, row);
      if (plan.shaded() == 0) continue;
      shadeGroups(lighting, tile, row, plan, plan.shaded(), stacks, samples);
      wide::averageFours(samples, 2 * std::popcount(plan.shaded()), means, count);
      count += 2 * std::popcount(plan.shaded());
    }
    if (count == 0) continue;
    wide::encodePixels(lighting.background, means, count, pixels);
    const std::int32_t* next = pixels.data();
    for (int y = first; y < row; ++y)
      next =
          writeRow(next, plans[static_cast<std::size_t>(y)], tile.size.x, &canvas.at(tile.corner.x, tile.corner.y + y));
  }
}

HWY_NOINLINE void shadeWholeRow(const Lighting& lighting, const Tile& tile, int row, StackColors& stacks,
                                ColorRow& shaded) {
  const RowPlan plan = planRow(lighting, tile, row);
  if ((plan.shaded() | plan.repeated) != ~0U) shaded = {};
  shadeGroups(lighting, tile, row, plan, ~0U, stacks, shaded);
  for (std::uint32_t rest = plan.repeated; rest != 0;) {
    const int first = static_cast<int>(takeLane(rest)) * kLanes;
    for (auto& channel : shaded.channels) {
      for (int at = first; at < first + kLanes; at += kStep) store(load(channel, at - kLanes), channel, at);
    }
  }
}

void shadeClassic(const Lighting& lighting, const Tile& tile, const Canvas& canvas) {
  if (lighting.frame.pass.samples == raster::kCellSamples) return resolveCells(lighting, tile, canvas);
  StackColors stacks;
  wide::resolve(lighting.frame, tile, lighting.background, canvas,
                [&](int row, ColorRow& shaded) HWY_ATTR { shadeWholeRow(lighting, tile, row, stacks, shaded); });
}

}  // namespace
}  // namespace brickshot::shading::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
