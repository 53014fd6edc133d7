// The classic lighting model: a key light, a fill from the eye and a studio to mirror, all fixed to the camera. The
// lamps are in light.inl. All strengths are chosen by eye.

HWY_BEFORE_NAMESPACE();
namespace brickshot::shading::HWY_NAMESPACE {
namespace {

/// A sample that sees nearly all of its sky counts as open, and one that sees none keeps some light.
constexpr float kOpennessGain = 1.03F;
constexpr float kOccludedLight = 0.2F;
constexpr float kOccludableLight = 0.8F;

/// What metals mirror. Positions are components of the mirrored line of sight, to the right and up.
namespace surroundings {
/// The horizon lies this far below level, so that an upright face shows the sky in the default view.
constexpr float kHorizonDrop = 0.42F;
/// How far a step of the scene's radius turns the mirrored line, and how much a step to the right counts as one down.
constexpr float kTurnRight = 0.5F;
constexpr float kTurnDown = 0.8F;
constexpr float kHorizonTilt = 0.3F;
/// The steepness of the borders in it: for no polish, and what full polish adds.
constexpr float kDullCrispness = 0.6F;
constexpr float kPolishCrispness = 9;
/// Brightness at the horizon, and its change with the distance from it.
constexpr float kFloor = 0.05F;
constexpr float kFloorGain = 0.42F;
constexpr float kSky = 1.2F;
constexpr float kSkyLoss = 0.36F;
constexpr float kZenith = 1.5F;
struct Lamp {
  float position, halfWidth, brightness;
};
constexpr Lamp kLeftLamp{-0.55F, 0.2F, 0.6F};
constexpr Lamp kRightLamp{0.7F, 0.09F, 0.3F};
}  // namespace surroundings

/// Rises from 0 to 1 between -0.5 and 0.5.
HWY_INLINE Floats smoothStep(Floats value) {
  const Floats share = clamp(value + all(0.5F), 0, 1);
  return share * share * (all(3.0F) - all(2.0F) * share);
}

/// A bright sky over a dark horizon and a paler floor, with a tall lamp on either side. The sample's place tilts it a
/// little, as if the studio were small, which gives flat faces a gradient.
HWY_INLINE Floats mirroredLight(const Lighting& lighting, const Reflectance& terms, const Samples& samples,
                                const Vectors& normal) {
  using namespace surroundings;
  const Floats perSize = all(1 / std::max(lighting.frame.radius, 1.0F));
  const Floats twiceFacing = all(-2.0F) * normal.z;
  const Floats right = normal.x * twiceFacing + samples.x * perSize * all(kTurnRight);
  const Floats up = all(kHorizonDrop) - normal.y * twiceFacing -
                    (samples.y + samples.x * all(kHorizonTilt)) * perSize * all(kTurnDown);
  const Floats crispness = all(kDullCrispness + kPolishCrispness * terms.polish);
  const Floats floor = all(kFloor) + all(kFloorGain) * clamp(hn::Neg(up), 0, 1);
  const Floats sky = all(kSky) - all(kSkyLoss) * clamp(up, 0, kZenith);
  const auto lightOf = [&](const Lamp& lamp) HWY_ATTR {
    return smoothStep((all(lamp.halfWidth) - hn::Abs(right - all(lamp.position))) * crispness) * all(lamp.brightness);
  };
  return floor + (sky - floor) * smoothStep(up * crispness) + lightOf(kLeftLamp) + lightOf(kRightLamp);
}

/// The share of the sky that each sample sees.
HWY_INLINE Floats openness(const Lighting& lighting, const Samples& samples, Mask mask) {
  const vec2 corner(hn::GetLane(samples.x - samplesX(lighting.frame, samples.at)),
                    hn::GetLane(samples.y - samplesY(lighting.frame, samples.at)));
  return load(lighting.ambient->openness(samples.surfaces, bitsOf(mask) << samples.at, corner), samples.at);
}

/// The share of the light that occlusion leaves. It is squared, since the eye takes a plain share for hardly any shade.
HWY_INLINE Floats ambientShade(const Lighting& lighting, const Samples& samples, Mask mask) {
  const Floats open = hn::Min(openness(lighting, samples, mask) * all(kOpennessGain), all(1.0F));
  return all(kOccludedLight) + all(kOccludableLight) * open * open;
}

/// In catalog.inl. That look has all else in common with this one.
Colors shadeCatalog(const Lighting& lighting, const Reflectance& terms, const Samples& samples, Mask mask);

/// `kPlain` promises that the colour depends on the normal alone, which leaves less code.
template <bool kPlain>
HWY_INLINE Colors shadePaint(const Lighting& lighting, const Reflectance& terms, const Samples& samples, Mask mask) {
  if (HWY_UNLIKELY(lighting.model == LightModel::Catalog)) return shadeCatalog(lighting, terms, samples, mask);
  const Colors surface =
      !kPlain && terms.patterned ? patternColors(lighting, samples, mask) : Colors{all(terms.albedo), all(terms.alpha)};
  if (!terms.lit) return {times(surface.rgb, surface.alpha), surface.alpha};
  auto [normal, facing, shine, tinted, white] =
      litByClassicLamps(lighting, load(samples.surfaces.normal, samples.at),
                        {all(terms.diffuse), all(terms.gloss), all(terms.glossSharpness), all(terms.sheen)});
  if (!kPlain && terms.mirror > 0)
    tinted = tinted + mirroredLight(lighting, terms, samples, normal) * all(terms.mirror);
  if (!kPlain && lighting.ambient && Probes::liesOn(terms.paint->material.color)) {
    const Floats shade = ambientShade(lighting, samples, mask);
    tinted = tinted * shade;
    white = white * shade;
  }
  const Vectors rgb = plus(times(surface.rgb, tinted + all(terms.glow)), {white, white, white});
  return terms.alpha == 1 ? Colors{rgb, all(1.0F)} : asClearFace(rgb, surface, facing, shine);
}

HWY_NOINLINE Colors shadeSurfaces(const Lighting& lighting, const Samples& samples) {
  const Mask covered = load(samples.surfaces.depth, samples.at) > all(kFarDepth);
  Colors colors{all(vec3(0)), all(0.0F)};
  forEachPaint(lighting, load(samples.surfaces.paint, samples.at), covered,
               [&](const Reflectance& terms, Mask same) HWY_ATTR BRICKSHOT_INLINED {
                 const Colors own = shadePaint<false>(lighting, terms, samples, same);
                 colors = {select(same, own.rgb, colors.rgb), select(same, own.alpha, colors.alpha)};
               });
  return colors;
}

}  // namespace
}  // namespace brickshot::shading::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
