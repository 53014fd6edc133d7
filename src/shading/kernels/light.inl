// What shading needs in both widths of vector. colors.inl includes this once for each.

using raster::Frame;
using raster::kFarDepth;
using raster::kLanes;
using raster::Lanes;
using raster::Strokes;
using raster::Surfaces;
using raster::Tile;

/// Premultiplied linear light.
struct Colors {
  Vectors rgb;
  Floats alpha;
};

/// Porter and Duff, "Compositing digital images", 1984.
HWY_INLINE Colors over(const Colors& front, const Colors& back) {
  const Floats through = all(1.0F) - front.alpha;
  return {plus(front.rgb, times(back.rgb, through)), front.alpha + back.alpha * through};
}

HWY_INLINE Colors only(Mask mask, const Colors& colors) {
  return {select(mask, colors.rgb, all(vec3(0))), select(mask, colors.alpha, all(0.0F))};
}

/// For the surface behind a sample's layers. If that is a clear face, it stands for all that was dropped behind it.
HWY_INLINE Colors asOpaque(const Colors& colors) {
  const Mask covered = colors.alpha > all(0.0F);
  return only(covered, {times(colors.rgb, all(1.0F) / select(covered, colors.alpha, all(1.0F))), all(1.0F)});
}

/// Red, green, blue and alpha. Light beyond white would spread over its pixel's other samples and undo the
/// anti-aliasing, so it is cut off.
HWY_INLINE std::array<Floats, 4> channelsOf(const Colors& colors) {
  return {hn::Min(colors.rgb.x, colors.alpha), hn::Min(colors.rgb.y, colors.alpha), hn::Min(colors.rgb.z, colors.alpha),
          colors.alpha};
}

/// Where a column's samples stand in a row that holds only the columns of `kept`.
HWY_INLINE int placeAmong(std::uint32_t kept, std::size_t column) {
  return std::popcount(kept & ((1U << column) - 1)) * kLanes;
}

/// Calls `take(terms, same)` for each distinct paint among the masked lanes.
template <class Take>
HWY_INLINE void forEachPaint(const Lighting& lighting, Ints paints, Mask mask, const Take& take) {
  for (unsigned pending = bitsOf(mask); pending != 0;) {
    std::array<std::int32_t, kStep> byLane;
    store(paints, byLane, 0);
    const std::int32_t paint = byLane[static_cast<std::size_t>(std::countr_zero(pending))];
    const Mask same = hn::And(mask, equal(paints, all(paint)));
    take(lighting.reflectanceOf(paint), same);
    pending &= ~bitsOf(same);
  }
}

HWY_INLINE Colors shadeStrokes(const Lighting& lighting, Floats coverage, Ints paints) {
  Colors ink{all(vec3(0)), all(0.0F)};
  forEachPaint(lighting, paints, coverage > all(0.0F),
               [&](const Reflectance& terms, Mask same) HWY_ATTR BRICKSHOT_INLINED {
                 ink = {select(same, all(terms.albedo), ink.rgb), select(same, all(terms.alpha), ink.alpha)};
               });
  const Floats alpha = coverage * ink.alpha;
  return {times(ink.rgb, alpha), alpha};
}

/// A line among clear faces that are laid from back to front. It goes in before the first that lies clearly in front.
class PendingLine {
 public:
  HWY_INLINE PendingLine(const Colors& colors, Floats depth)
      : colors_(colors), depth_(depth), pending_(colors.alpha > all(0.0F)) {}

  HWY_INLINE Colors beforeFace(const Frame& frame, Floats depth, Ints slope, const Colors& behind) {
    if (none(pending_)) return behind;
    const Floats slack = hn::Min((hn::Abs(slopesAcross(slope)) + hn::Abs(slopesDown(slope))) * all(frame.lineReach),
                                 all(frame.lineSlack));
    const Floats bias = slack + all(frame.lineBias + raster::kLeastLineBias + frame.depthNoise);
    const Mask hidden = hn::And(pending_, depth > depth_ + bias);
    pending_ = hn::AndNot(hidden, pending_);
    return over(only(hidden, colors_), behind);
  }
  [[nodiscard]] HWY_INLINE Colors atLast(const Colors& behind) const { return over(only(pending_, colors_), behind); }

 private:
  Colors colors_;
  Floats depth_;
  Mask pending_;
};

// They add up to nearly 1 on a face that looks up or at the eye, which so has the colour table's value.
constexpr float kAmbientLight = 0.30F;
constexpr float kKeyLight = 0.63F;
constexpr float kFillLight = 0.24F;

/// The key light wraps this far round, so that curves have no hard terminator.
constexpr float kKeyWrap = 0.1F;
constexpr float kKeyUnwrapped = 0.9F;
/// On a flat face a full highlight would be no spot of light, but turn the whole face pale.
constexpr float kFlatHighlight = 0.12F;

/// Those of a Reflectance, lane by lane.
struct FinishTerms {
  Floats diffuse, gloss, glossSharpness, sheen;
};

/// The classic lamps on a surface. `tinted` is the light that takes its colour, and `white` is added to that.
struct Lit {
  Vectors normal;
  Floats facing, shine, tinted, white;
};

/// Lambert's law with a highlight about the halfway vector (Blinn, "Models of light reflection for computer synthesized
/// pictures", 1977).
HWY_INLINE Lit litByClassicLamps(const Lighting& lighting, Ints packed, const FinishTerms& terms) {
  const Vectors normal = unit(unpackNormals(packed));
  const Floats facing = hn::Abs(normal.z);
  const Floats key = hn::Max(dot(normal, all(lighting.light)) * all(kKeyUnwrapped) + all(kKeyWrap), all(0.0F));
  const Floats light = all(kAmbientLight) + all(kKeyLight) * key + all(kFillLight) * facing;
  // Like a power of the cosine, with a softer skirt.
  const Floats offPeak = all(1.0F) + terms.glossSharpness * (all(1.0F) - dot(normal, all(lighting.halfway)));
  const Floats shine = select(less(packed, all(raster::kCurvedBit)), all(kFlatHighlight), all(1.0F)) /
                       ((offPeak * offPeak) * (offPeak * offPeak));
  return {normal, facing, shine, light * terms.diffuse, shine * terms.gloss + light * light * light * terms.sheen};
}

/// How much of what a clear face lets through it stops when seen edge-on, and in a highlight, for each unit of alpha.
constexpr float kSlantOpacity = 0.7F;
constexpr float kHighlightOpacity = 0.5F;

/// Like glass, a face hides less the paler it is, and more where it is seen at a slant. `surface` is not premultiplied.
HWY_INLINE Colors asClearFace(const Vectors& rgb, const Colors& surface, Floats facing, Floats shine) {
  const Floats slant = (all(1.0F) - facing) * (all(1.0F) - facing);
  const Floats ownAlpha = hn::Min(surface.alpha, all(1.0F));
  const Floats paleness = hn::Min(hn::Min(surface.rgb.x, surface.rgb.y), hn::Min(surface.rgb.z, all(1.0F)));
  const Floats perFace = ownAlpha * (all(1.0F) - paleness * (all(1.0F) - ownAlpha * ownAlpha));
  const Floats alpha = hn::Min(
      perFace + (all(1.0F) - perFace) * ownAlpha * (slant * all(kSlantOpacity) + shine * all(kHighlightOpacity)),
      all(1.0F));
  return {times(rgb, alpha), alpha};
}
