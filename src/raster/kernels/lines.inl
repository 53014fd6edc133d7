// Lines have round ends, and each sample takes a coverage from its distance to the line.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::HWY_NAMESPACE {
namespace {

/// One line's ends, in cells from the tile's corner, with their depths.
struct Stroke {
  vec3 from;
  vec3 to;
};

struct Pen {
  float reach;
  float perSoftness;
  float fullest;
  /// A curved surface falls away faster than its slope says: twice as fast at a silhouette.
  float falloff;
  std::int32_t paint;
};

/// The surface under the sample is carried on to the line's middle and compared there. So a line never fights with the
/// faces that it borders, however steep, and needs no bias that would let it through a thin wall.
HWY_INLINE Mask showsOver(const Frame& frame, const Pen& pen, const Surfaces& surfaces, int at, const Vectors& toLine,
                          Floats bias) {
  const Ints slope = load(surfaces.slope, at);
  const Floats change = slopesAcross(slope) * toLine.x + slopesDown(slope) * toLine.y;
  const Floats carried =
      clamp(hn::Min(change * all(pen.falloff), change * all(2 - pen.falloff)), -frame.lineSlack, frame.lineSlack);
  const Floats depth = load(surfaces.depth, at);
  return hn::Or(depth == all(kFarDepth), toLine.z + bias >= depth + carried);
}

/// The fuller line wins, then the nearer. The edges of neighbouring parts coincide, so near ties go to one paint.
HWY_INLINE void addStroke(Mask shows, Floats coverage, Floats depth, Floats tie, Ints paint, Strokes& strokes, int at) {
  const Floats held = load(strokes.coverage, at);
  const Floats lead = depth - load(strokes.depth, at);
  const Mask nearer = lead > select(less(paint, load(strokes.paint, at)), tie, hn::Neg(tie));
  const Mask fuller = coverage * all(0.8F) > held;
  const Mask wins = hn::And(shows, hn::Or(fuller, hn::And(nearer, coverage > held * all(0.8F))));
  storeWhere(shows, hn::Max(coverage, held), strokes.coverage, at);
  storeWhere(wins, depth, strokes.depth, at);
  storeWhere(wins, paint, strokes.paint, at);
}

HWY_INLINE void drawStroke(const Frame& frame, Tile& HWY_RESTRICT tile, const Pen& pen, const Stroke& stroke) {
  const vec3 along = stroke.to - stroke.from;
  // Samples keep an eighth of a cell from its border.
  const float reach = pen.reach - 0.12F;
  const vec2 low = glm::max(glm::min(vec2(stroke.from), vec2(stroke.to)) - reach, 0.0F);
  const vec2 high = glm::min(glm::max(vec2(stroke.from), vec2(stroke.to)) + reach, vec2(tile.size) - 0.5F);
  const float squareLength = along.x * along.x + along.y * along.y;
  const vec2 measure = vec2(along) / std::max(squareLength, 1e-12F);
  const bool isLevel = std::abs(along.y) < 0.01F;
  const float lean = isLevel ? 0 : along.x / along.y;
  const float halfSpan =
      isLevel ? 2 * kGuardBand : pen.reach * std::sqrt(1 + lean * lean) + 0.38F * std::abs(lean) - 0.12F;
  const float magnification = frame.magnification(std::min(stroke.from.z, stroke.to.z));
  const Floats bias = all(frame.lineBias * magnification * magnification + kLeastLineBias + frame.depthNoise);

  for (int at = 0; at < kLanes; at += kStep) {
    const Floats startX = samplesX(frame, at) - all(stroke.from.x);
    const Floats startY = samplesY(frame, at) - all(stroke.from.y);
    for (auto row = static_cast<int>(low.y); row <= static_cast<int>(high.y); ++row) {
      const float middle = stroke.from.x + lean * (static_cast<float>(row) + 0.5F - stroke.from.y);
      const int end = static_cast<int>(std::min(middle + halfSpan, high.x)) >> 1;
      const Floats y = startY + all(static_cast<float>(row));
      for (int column = static_cast<int>(std::max(middle - halfSpan, low.x)) >> 1; column <= end; ++column) {
        const Floats x = startX + toFloats(all(column * 2));
        const Floats share = clamp(x * all(measure.x) + y * all(measure.y), 0, 1);
        const Vectors toLine{share * all(along.x) - x, share * all(along.y) - y,
                             all(stroke.from.z) + share * all(along.z)};
        const Floats square = toLine.x * toLine.x + toLine.y * toLine.y;
        const std::size_t group = Tile::groupAt(column, row);
        const Mask shows =
            hn::And(square < all(pen.reach * pen.reach), showsOver(frame, pen, tile.opaque[group], at, toLine, bias));
        if (none(shows)) continue;
        const Floats coverage = clamp((all(pen.reach) - hn::Sqrt(square)) * all(pen.perSoftness), 0, pen.fullest);
        addStroke(shows, coverage, toLine.z, bias, all(pen.paint), tile.strokes[group], at);
      }
    }
  }
}

/// Both control points lie on one side of the plane through the line and the eye. This needs no projection, so it
/// holds for control points behind the eye too. A point on the plane, give or take rounding, counts for either side.
HWY_INLINE Mask isSilhouette(const Frame& frame, const Placement& placement, const Vectors& end,
                             const scene::LineBlock& planes, int at) {
  const Vectors sight =
      plus(all(placement.sightAtOrigin(frame.perspective)), times(end, all(frame.perspective * placement.determinant)));
  const Floats first = dot(load(planes.ends[0], at), sight);
  const Floats second = dot(load(planes.ends[1], at), sight);
  const Floats rounding = (hn::Abs(sight.x) + hn::Abs(sight.y) + hn::Abs(sight.z)) * all(2e-4F);
  return hn::Not(hn::And(hn::Min(first, second) < hn::Neg(rounding), hn::Max(first, second) > rounding));
}

void drawLines(const Frame& frame, Tile& tile, const LineDraw& draw, const scene::LineBlock* block, int count) {
  const float width = frame.lineWidth * frame.looks[static_cast<std::size_t>(draw.paint)].paint->lineWidth;
  const Pen pen{(width + frame.lineSoftness) / 2, 1 / frame.lineSoftness, std::min(1.0F, width / frame.lineSoftness),
                draw.optional ? 2 : 1.25F, draw.paint};
  const vec3 corner(tile.fromCenter, 0);
  // NOLINTBEGIN(cppcoreguidelines-pro-type-member-init): written before they are read
  std::array<scene::PointLanes, 2> view;
  std::array<scene::PointLanes, 2> screen;
  // NOLINTEND(cppcoreguidelines-pro-type-member-init)
  for (; count > 0; count -= kLanes, block += draw.optional ? 2 : 1) {
    unsigned wanted = firstLanes(count);
    if (draw.tested) {
      unsigned silhouettes = 0;
      for (int at = 0; at < kLanes; at += kStep)
        silhouettes |= bitsOf(isSilhouette(frame, *draw.placement, load(block->ends[0], at), block[1], at)) << at;
      tile.stats.optionalLinesHidden += static_cast<unsigned>(std::popcount(wanted & ~silhouettes));
      wanted &= silhouettes;
      if (wanted == 0) continue;
    }
    unsigned clipped = 0;
    unsigned meeting = 0;
    for (int at = 0; at < kLanes; at += kStep) {
      for (std::size_t end = 0; end < 2; ++end) {
        const Vectors inView = toView(*draw.placement, load(block->ends[end], at));
        const Vectors onScreen = toScreen(frame, inView);
        store(inView, view[end], at);
        store(minus(onScreen, all(corner)), screen[end], at);
        clipped |= bitsOf(needsClipping(frame, tile, inView, onScreen)) << at;
      }
      const auto overlaps = [&](Floats a, Floats b, int size) HWY_ATTR {
        return hn::And(hn::Max(a, b) > all(-pen.reach), hn::Min(a, b) < all(static_cast<float>(size) + pen.reach));
      };
      meeting |= bitsOf(hn::And(overlaps(load(screen[0].x, at), load(screen[1].x, at), tile.size.x),
                                overlaps(load(screen[0].y, at), load(screen[1].y, at), tile.size.y)))
                 << at;
    }
    wanted &= meeting | clipped;
    tile.stats.linesDrawn += static_cast<unsigned>(std::popcount(wanted));
    while (wanted != 0) {
      const std::size_t lane = takeLane(wanted);
      Stroke stroke{screen[0].at(lane), screen[1].at(lane)};
      if ((clipped >> lane & 1U) != 0) {
        stroke = {view[0].at(lane), view[1].at(lane)};
        if (!clipLine(frame, tile, stroke.from, stroke.to)) continue;
      }
      drawStroke(frame, tile, pen, stroke);
    }
  }
}

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
