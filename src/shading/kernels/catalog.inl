// The catalog look's light. The lamps stand where the classic look has them, but the three faces of a brick lie further
// apart, colours are lifted as far as they can go without turning pale, and curves mirror a spot and a tall softbox.
// Its strengths are chosen by eye.

HWY_BEFORE_NAMESPACE();
namespace brickshot::shading::HWY_NAMESPACE {
namespace {

namespace catalog {
// In the default view they add up to 1 on the top, 0.73 on the left and 0.4 on the right.
constexpr float kAmbient = 0.18F;
constexpr float kKey = 0.81F;
constexpr float kFill = 0.18F;
constexpr float kWrap = 0.2F;
/// Shade takes less from a bright channel, as light that bounces between faces does. Yellow would turn olive otherwise.
constexpr float kBounce = 0.24F;
/// A colour with room to spare is this much brighter on top, which leaves the table's value on the left.
constexpr float kLift = 1.0F;
/// Colours whose brightest channel is below kBlackest count as black, and none from kDarkest on. Black is deepened.
constexpr float kBlackest = 0.04F;
constexpr float kDarkest = 0.09F;
constexpr float kBlackGain = 0.6F;
/// As multiples of the classic sheen. Black rubber has no gloss, so this alone shows its shape.
constexpr float kRubberSheen = 5.5F;
constexpr float kSheen = 0.6F;
/// The spot and the softbox, as multiples of the finish's gloss.
constexpr float kSpot = 2.2F;
constexpr float kFlatSpot = 0.05F;
constexpr float kSoftbox = 0.8F;
/// The softbox shows where a normal's x is near this multiple of the halfway vector's, and fades where it points up.
constexpr float kSoftboxAside = 1.4F;
constexpr float kSoftboxSharpness = 2.5F;
/// Of white, the least that a highlight adds on black. The rest grows with the colour, so that it shows as much there.
constexpr float kGlossOnBlack = 0.45F;
/// A highlight also brightens the colour itself, which keeps it from looking chalky.
constexpr float kTintedGloss = 2.0F;
/// The share of the classic reflection that metals keep, so that less of it burns out.
constexpr float kMirror = 0.8F;
/// As in the classic look, with less taken off for being pale, so that no face hides less than its FaceRule says.
constexpr float kPaleLoss = 0.6F;
constexpr float kSlant = 0.9F;
constexpr float kGlint = 1.0F;
/// Colourless plastic would vanish on a white page, so it takes a cool grey.
constexpr float kClearLossRed = 0.45F;
constexpr float kClearLossGreen = 0.33F;
constexpr float kClearLossBlue = 0.24F;
}  // namespace catalog

/// Falls from 1 at 0 like a bell, with a softer skirt.
HWY_INLINE Floats bell(Floats square) {
  const Floats base = all(1.0F) + square;
  return all(1.0F) / ((base * base) * (base * base));
}

/// How much of the lamps a surface mirrors, as a multiple of its gloss.
HWY_INLINE Floats catalogShine(const Lighting& lighting, const Reflectance& terms, const Vectors& normal, Mask curved) {
  using namespace catalog;
  const Floats spot = bell(all(terms.glossSharpness) * (all(1.0F) - dot(normal, all(lighting.halfway))));
  const Floats aside = normal.x - all(kSoftboxAside * lighting.halfway.x);
  const Floats upright = clamp(all(1.0F) + all(2.0F) * normal.y, 0, 1);
  const Floats softbox = bell(aside * aside * all(kSoftboxSharpness * terms.glossSharpness)) * upright;
  return select(curved, spot * all(kSpot) + softbox * all(kSoftbox), spot * all(kFlatSpot));
}

HWY_NOINLINE Colors shadeCatalog(const Lighting& lighting, const Reflectance& terms, const Samples& samples,
                                 Mask mask) {
  using namespace catalog;
  const Colors surface =
      terms.patterned ? patternColors(lighting, samples, mask) : Colors{all(terms.albedo), all(terms.alpha)};
  const Ints packed = load(samples.surfaces.normal, samples.at);
  const Vectors normal = unit(unpackNormals(packed));
  const Floats facing = hn::Abs(normal.z);
  const Floats key = hn::Max(dot(normal, all(lighting.light)) * all(1 - kWrap) + all(kWrap), all(0.0F));
  const Floats light = all(kAmbient) + all(kKey) * key + all(kFill) * facing;
  const Floats shine = catalogShine(lighting, terms, normal, hn::Not(less(packed, all(raster::kCurvedBit))));

  const Vectors& albedo = surface.rgb;
  const Floats brightest = hn::Min(hn::Max(albedo.x, hn::Max(albedo.y, albedo.z)), all(1.0F));
  const Floats colored = clamp((brightest - all(kBlackest)) * all(1 / (kDarkest - kBlackest)), 0, 1);
  const Floats lifted = all(1 + kLift) / (all(1.0F) + all(kLift) * brightest);
  const Floats gain = (all(kBlackGain) + (lifted - all(kBlackGain)) * colored) * all(terms.diffuse);
  Floats direct = (light + shine * all(kTintedGloss * terms.gloss)) * gain;
  Floats bounced = hn::Max(all(1.0F) - light, all(0.0F)) * gain * all(kBounce);
  const float sheen = terms.sheen * (terms.paint->material.finish == Finish::Rubber ? kRubberSheen : kSheen);
  Floats white = shine * (all(kGlossOnBlack) + all(1 - kGlossOnBlack) * colored) * all(terms.gloss) +
                 light * light * light * all(sheen);
  if (terms.mirror > 0) direct = direct + mirroredLight(lighting, terms, samples, normal) * all(kMirror * terms.mirror);
  if (lighting.ambient && Probes::liesOn(terms.paint->material.color)) {
    const Floats shade = ambientShade(lighting, samples, mask);
    direct = direct * shade;
    bounced = bounced * shade;
    white = white * shade;
  }
  direct = direct + all(terms.glow);
  const auto channel = [&](Floats own) HWY_ATTR { return own * (direct + own * bounced); };
  const Vectors body{channel(albedo.x), channel(albedo.y), channel(albedo.z)};
  if (terms.alpha == 1) return {plus(body, {white, white, white}), all(1.0F)};

  const Floats ownAlpha = hn::Min(surface.alpha, all(1.0F));
  const Floats clearness = all(1.0F) - ownAlpha * ownAlpha;
  const Floats paleness = hn::Min(hn::Min(albedo.x, albedo.y), hn::Min(albedo.z, all(1.0F)));
  const Floats perFace = ownAlpha * (all(1.0F) - all(kPaleLoss) * paleness * clearness);
  const Floats slant = (all(1.0F) - facing) * (all(1.0F) - facing);
  const Floats extra = hn::Min(ownAlpha * (slant * all(kSlant) + shine * all(kGlint)), all(1.0F));
  const Floats alpha = perFace + (all(1.0F) - perFace) * extra;
  const Floats colorless = paleness * paleness * clearness;
  const auto cooled = [&](Floats own, float loss)
                          HWY_ATTR { return own * (all(1.0F) - colorless * all(loss)) + white; };
  const Vectors rgb{cooled(body.x, kClearLossRed), cooled(body.y, kClearLossGreen), cooled(body.z, kClearLossBlue)};
  return {times(rgb, alpha), alpha};
}

}  // namespace
}  // namespace brickshot::shading::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
