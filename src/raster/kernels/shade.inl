// The lighting model: a key light, a fill from the eye and a studio to mirror, all fixed to the camera.

HWY_BEFORE_NAMESPACE();
namespace brickshot::raster::HWY_NAMESPACE {
namespace {

/// Premultiplied linear light.
struct Colors {
  Vectors rgb;
  Floats alpha;
};

/// Some of a group's samples, and where they lie in cells from the picture's middle.
struct Samples {
  const Surfaces& surfaces;
  int at;
  Floats x, y;
};

// They add up to nearly 1 on a face that looks up or at the eye, which so has the colour table's value.
constexpr float kAmbientLight = 0.30F;
constexpr float kKeyLight = 0.63F;
constexpr float kFillLight = 0.24F;

HWY_INLINE Floats smoothStep(Floats value) {
  const Floats share = clamp(value + all(0.5F), 0, 1);
  return share * share * (all(3.0F) - all(2.0F) * share);
}

/// A bright sky over a dark horizon and a paler floor, with a tall lamp on either side. The sample's place tilts it a
/// little, as if the studio were small, which gives flat faces a gradient.
HWY_INLINE Floats studioLight(const Frame& frame, const Look& look, const Samples& samples, const Vectors& normal) {
  const Floats perSize = all(1 / std::max(frame.radius, 1.0F));
  const Floats twiceFacing = all(-2.0F) * normal.z;
  const Floats right = normal.x * twiceFacing + samples.x * perSize * all(0.5F);
  const Floats up = all(0.42F) - normal.y * twiceFacing - (samples.y + samples.x * all(0.3F)) * perSize * all(0.8F);
  const Floats crispness = all(0.6F + 9 * look.polish);
  const Floats floor = all(0.05F) + all(0.42F) * clamp(hn::Neg(up), 0, 1);
  const Floats sky = all(1.2F) - all(0.36F) * clamp(up, 0, 1.5F);
  const auto lamp = [&](float position, float halfWidth)
                        HWY_ATTR { return smoothStep((all(halfWidth) - hn::Abs(right - all(position))) * crispness); };
  return floor + (sky - floor) * smoothStep(up * crispness) + lamp(-0.55F, 0.2F) * all(0.6F) +
         lamp(0.7F, 0.09F) * all(0.3F);
}

/// The share of the sky that each sample sees. The four samples of a pixel look in different directions.
HWY_INLINE Floats openness(const Frame& frame, const Samples& samples, const Vectors& normal, Mask mask) {
  const AmbientMaps& maps = *frame.ambient;
  const Floats depth = select(mask, load(samples.surfaces.depth, samples.at), all(0.0F));
  const Floats w = all(1.0F) / hn::Max(all(1.0F) + all(frame.perspective) * depth, all(1e-6F));
  const Vectors point =
      plus(minus(times({samples.x, samples.y, hn::Neg(depth)}, w), all(maps.middle)), times(normal, all(maps.lift)));
  const auto side = static_cast<float>(maps.side);
  Floats open = all(1e-3F);
  Floats total = all(1e-3F);
  for (const AmbientMaps::Axes& axes : maps.axes) {
    const auto texel = [&](const scene::PointLanes& axis) HWY_ATTR {
      return wholePart(clamp(dot(load(axis, samples.at), point) + all(side / 2), 0, side - 1));
    };
    const Ints index = load(axes.firstTexel, samples.at) + texel(axes.down) * all(maps.side) + texel(axes.across);
    const Vectors towards = load(axes.towardsSky, samples.at);
    const Floats weight = hn::Max(dot(towards, normal), all(0.0F));
    total = total + weight;
    open = open + hn::IfThenElseZero(dot(towards, point) >= hn::GatherIndex(kF, maps.heights.data(), index), weight);
  }
  return open / total;
}

HWY_INLINE Colors patternColors(const Frame& frame, const Samples& samples, Mask mask) {
  scene::PointLanes albedo{};
  Lanes<float> alpha{};
  Lanes<float> x{};
  Lanes<float> y{};
  store(samples.x, x, samples.at);
  store(samples.y, y, samples.at);
  for (unsigned lanes = bitsOf(mask) << samples.at; lanes != 0;) {
    const std::size_t lane = takeLane(lanes);
    const glm::vec4 color = patternOfSample(frame, samples.surfaces, lane, {x[lane], y[lane]});
    albedo.set(lane, color);
    alpha[lane] = color.a;
  }
  return {load(albedo, samples.at), load(alpha, samples.at)};
}

/// `kPlain` promises that the colour depends on the normal alone, which leaves less code.
template <bool kPlain>
HWY_INLINE Colors shadeLook(const Frame& frame, const Look& look, const Samples& samples, Mask mask) {
  const Colors surface =
      !kPlain && look.patterned ? patternColors(frame, samples, mask) : Colors{all(look.albedo), all(look.alpha)};
  if (!look.lit) return {times(surface.rgb, surface.alpha), surface.alpha};
  const Ints packed = load(samples.surfaces.normal, samples.at);
  const Vectors normal = unit(unpackNormals(packed));
  const Floats facing = hn::Abs(normal.z);
  // The key light wraps a little way round, so that curves have no hard terminator.
  const Floats key = hn::Max(dot(normal, all(frame.light)) * all(0.9F) + all(0.1F), all(0.0F));
  const Floats light = all(kAmbientLight) + all(kKeyLight) * key + all(kFillLight) * facing;
  // Like a power of the cosine, with a softer skirt.
  const Floats offPeak = all(1.0F) + all(look.glossSharpness) * (all(1.0F) - dot(normal, all(frame.halfway)));
  // On a flat face it would be no spot of light, but turn the whole face pale.
  const Floats shine =
      select(less(packed, all(kCurvedBit)), all(0.12F), all(1.0F)) / ((offPeak * offPeak) * (offPeak * offPeak));
  Floats tinted = light * all(look.diffuse);
  Floats white = shine * all(look.gloss) + light * light * light * all(look.sheen);
  if (!kPlain && look.mirror > 0) tinted = tinted + studioLight(frame, look, samples, normal) * all(look.mirror);
  if (!kPlain && frame.ambient != nullptr) {
    // Squared, since the eye takes a plain share of the sky for hardly any shade.
    const Floats open = hn::Min(openness(frame, samples, normal, mask) * all(1.03F), all(1.0F));
    const Floats shade = all(0.2F) + all(0.8F) * open * open;
    tinted = tinted * shade;
    white = white * shade;
  }
  const Vectors rgb = plus(times(surface.rgb, tinted + all(look.glow)), {white, white, white});
  if (look.alpha == 1) return {rgb, all(1.0F)};

  // Like glass, a face hides less the paler it is, and more where it is seen at a slant.
  const Floats slant = (all(1.0F) - facing) * (all(1.0F) - facing);
  const Floats ownAlpha = hn::Min(surface.alpha, all(1.0F));
  const Floats paleness = hn::Min(hn::Min(surface.rgb.x, surface.rgb.y), hn::Min(surface.rgb.z, all(1.0F)));
  const Floats perFace = ownAlpha * (all(1.0F) - paleness * (all(1.0F) - ownAlpha * ownAlpha));
  const Floats alpha =
      hn::Min(perFace + (all(1.0F) - perFace) * ownAlpha * (slant * all(0.7F) + shine * all(0.5F)), all(1.0F));
  return {times(rgb, alpha), alpha};
}

/// Calls `shade` for each distinct paint among the masked lanes.
template <class Shade>
HWY_INLINE Colors byPaint(const Frame& frame, const Lanes<std::int32_t>& paints, int at, Mask mask,
                          const Shade& shade) {
  Colors colors{all(vec3(0)), all(0.0F)};
  for (unsigned pending = bitsOf(mask); pending != 0;) {
    const std::int32_t paint = paints[at + std::countr_zero(pending)];
    const Mask same = hn::And(mask, equal(load(paints, at), all(paint)));
    const Colors own = shade(frame.looks[static_cast<std::size_t>(paint)], same);
    colors = {select(same, own.rgb, colors.rgb), select(same, own.alpha, colors.alpha)};
    pending &= ~bitsOf(same);
  }
  return colors;
}

HWY_NOINLINE Colors shadeSurfaces(const Frame& frame, const Samples& samples) {
  const Mask covered = load(samples.surfaces.depth, samples.at) > all(kFarDepth);
  return byPaint(frame, samples.surfaces.paint, samples.at, covered,
                 [&](const Look& look, Mask mask) HWY_ATTR { return shadeLook<false>(frame, look, samples, mask); });
}

HWY_INLINE Colors shadeStrokes(const Frame& frame, const Strokes& strokes, int at) {
  const Floats coverage = load(strokes.coverage, at);
  return byPaint(frame, strokes.paint, at, coverage > all(0.0F), [&](const Look& look, Mask) HWY_ATTR {
    const Floats alpha = coverage * all(look.alpha);
    return Colors{times(all(look.albedo), alpha), alpha};
  });
}

}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
