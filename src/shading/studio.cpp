#include "shading/studio.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>
#include <utility>

#include "shading/pattern.hpp"

namespace brickshot::shading {
namespace {

/// Edges are rounded over this many LDU. Where that is less than this many cells, they are rounded over those and
/// shown more faintly, so that they do not break up; and not at all once they would be fainter than the last.
constexpr float kEdgeRadius = 0.55F;
constexpr float kLeastEdgeCells = 1;
constexpr float kFaintestEdge = 0.1F;
/// The blur that hides the steps between the normals of neighbouring samples on an edge that is one cell wide.
constexpr float kEdgeBlur = 0.12F;
/// A moulded edge is never quite even, so it catches the lamps over a wider angle than a face does.
constexpr float kLeastEdgeBlur = 0.03F;
/// A seam darkens over this many LDU each way, or over a cell, and by this much in its middle.
constexpr float kSeamRadius = 0.3F;
constexpr float kSeamDarkness = 0.8F;
constexpr std::size_t kRoundedClearLayers = 4;
/// The nearest clear face mirrors what a ray finds. For those behind it, this share of the studio is taken as hidden.
constexpr float kHiddenWithinGlass = 0.5F;

/// Of plastic, with an index of refraction of 1.5, seen head-on.
constexpr float kPlasticGloss = 0.04F;
constexpr float kSquaredRefraction = 2.25F;

// Sight is not bent by clear parts. What that would show is stood in for by more reflection at a slant and at edges,
// where light is trapped inside.
constexpr float kTrappedAtSlant = 0.4F;
constexpr float kTrappedAtEdge = 0.8F;
/// The share of that light which finds its way out to the eye.
constexpr float kTrappedLight = 0.7F;
/// What even the clearest face scatters.
constexpr float kHaze = 0.006F;
/// Between two faces of one colour, this many LDU absorb as much as the table's colour says. Farther faces belong to
/// different parts.
constexpr float kAbsorbingLength = 110;
constexpr float kLongestWithinPart = 40;
/// What enters a part is reflected about inside it, which lengthens its way by this many LDU.
constexpr float kWayWithinPart = 12;
constexpr float kLeastClearOpacity = 0.04F;

/// Khronos's PBR Neutral tone mapper, without its toe: colours keep their hue, and up to the knee their value. What is
/// far brighter than white turns white.
vec3 toneMapped(const vec3& light) {
  constexpr float kKnee = 0.76F;
  constexpr float kDesaturation = 0.15F;
  const float peak = largestComponent(light);
  if (peak <= kKnee) return light;
  const float mapped = 1 - (1 - kKnee) * (1 - kKnee) / (peak + 1 - 2 * kKnee);
  return glm::mix(light * (mapped / peak), vec3(mapped), 1 - 1 / (kDesaturation * (peak - mapped) + 1));
}

/// Takes off the veil that the gloss of plastic lays over every colour, which would make the table's colours pale.
vec3 unveiled(const vec3& light) {
  constexpr float kVeil = 0.021F;
  const float least = std::min({light.r, light.g, light.b, 2 * kVeil});
  return light - (least - least * least / (4 * kVeil));
}

/// How far the reflection of plastic has risen from kPlasticGloss towards 1, by Fresnel's equations. On a rough surface
/// it rises less.
float grazingShare(float facing, float roughness) {
  // What is seen more nearly edge-on is a sliver, whose reflection would break up into sparks.
  constexpr float kLeastGrazingFacing = 0.2F;
  const float outside = std::max(facing, kLeastGrazingFacing);
  const float inside = std::sqrt(kSquaredRefraction - 1 + outside * outside);
  const float across = (outside - inside) / (outside + inside);
  const float along = (kSquaredRefraction * outside - inside) / (kSquaredRefraction * outside + inside);
  return ((across * across + along * along) / 2 - kPlasticGloss) / (1 - kPlasticGloss) * (1 - roughness);
}

/// The blur that hides the step from a curved sample's normal to that of the next sample.
float curveBlur(const raster::Surfaces& surfaces, std::size_t lane) {
  constexpr float kMostCurveBlur = 0.15F;
  const std::size_t next = lane ^ 1U;
  if ((surfaces.normal[lane] & raster::kCurvedBit) == 0) return 0;
  if (surfaces.depth[next] == raster::kFarDepth) return kMostCurveBlur;
  const vec3 step = (scene::unpackNormal(surfaces.normal[lane]) - scene::unpackNormal(surfaces.normal[next])) *
                    (1 / scene::kNormalLength);
  return std::min(glm::dot(step, step), kMostCurveBlur);
}

std::size_t firstLaneOf(unsigned lanes) {
  return static_cast<std::size_t>(std::countr_zero(lanes));
}

}  // namespace

struct StudioShader::Sample {
  const StudioMaterial& material;
  SurfacePoint point;
  vec3 sight;
  vec3 albedo;
  /// Null for an opaque face.
  const Glass* glass;
  /// The way through plastic that this face accounts for, in LDU.
  float depthInGlass;
  LocalLight light;
};

StudioShader::StudioShader(const Lighting& lighting, const Style& style)
    : lighting_(lighting),
      rays_(*style.rays),
      ground_(style.ground),
      unprojector_(lighting.frame, rays_.tree()),
      lights_(lighting.frame.pass.viewpoint.rotation, towardsKeyLight(style, lighting.frame.pass.viewpoint.rotation),
              rays_.tree().bounds().high.y),
      materials_(lighting.reflectances.begin(), lighting.reflectances.end()),
      field_(lighting.frame, {rays_, lights_, materials_, ground_, style.ambientOcclusion}) {}

raster::FaceRule StudioShader::faceRuleOf(const Reflectance& terms) {
  raster::FaceRule rule = shading::faceRuleOf(terms);
  rule.leastOpacity = kLeastClearOpacity * std::min(2 * terms.alpha, 1.0F);
  return rule;
}

void StudioShader::shadeRow(const raster::Tile& tile, int row, Row& colors) const {
  colors.fill(glm::vec4(0));
  for (int column = 0; 2 * column < tile.size.x; ++column)
    shadeGroup(tile, column, row, &colors[static_cast<std::size_t>(column) * scene::kBlockSize]);
}

void StudioShader::shadeGroup(const raster::Tile& tile, int column, int row, glm::vec4* colors) const {
  const std::size_t group = raster::Tile::groupAt(column, row);
  const raster::Frame& frame = lighting_.frame;
  const vec2 corner = cornerOfGroup(tile, column, row);
  const raster::Strokes& strokes = tile.strokes[group];
  Films films{};
  // A line goes in after the clear faces that lie clearly in front of it.
  unsigned linesPending = 0;
  for (std::size_t lane = 0; lane < scene::kBlockSize; ++lane)
    linesPending |= strokes.coverage[lane] > 0 ? 1U << lane : 0;
  const auto addLinesBefore = [&](const raster::Surfaces* clear) {
    for (unsigned lanes = linesPending; lanes != 0; lanes &= lanes - 1) {
      const std::size_t lane = firstLaneOf(lanes);
      if (clear != nullptr && clear->depth[lane] > strokes.depth[lane] + frame.lineBias + frame.lineSlack) continue;
      const Reflectance& terms = lighting_.reflectanceOf(strokes.paint[lane]);
      const float alpha = strokes.coverage[lane] * terms.alpha;
      films[lane] = {films[lane].light + films[lane].through * terms.albedo * alpha, films[lane].through * (1 - alpha)};
      linesPending &= ~(1U << lane);
    }
  };
  std::optional<raster::Surfaces> before;
  for (std::size_t layer = 0; layer < tile.layers.countOver(group); ++layer) {
    const raster::Surfaces clear = tile.layers.over(group, layer);
    addLinesBefore(&clear);
    addLayer({clear, corner, before ? &*before : nullptr, layer}, films);
    before = clear;
  }
  addLinesBefore(nullptr);
  addLayer({tile.opaque[group], corner, nullptr, 0}, films);
  for (std::size_t lane = 0; lane < scene::kBlockSize; ++lane) {
    if (films[lane].through != vec3(1)) colors[lane] = develop(films[lane], unprojector_.placeOf(corner, lane));
  }
}

void StudioShader::addLayer(const Layer& layer, Films& films) const {
  // What hides less than this of a sample changes no level of it.
  constexpr float kLeastSeen = 2e-4F;
  const raster::Surfaces& surfaces = layer.surfaces;
  unsigned pending = 0;
  for (std::size_t lane = 0; lane < scene::kBlockSize; ++lane) {
    if (surfaces.depth[lane] > raster::kFarDepth && largestComponent(films[lane].through) > kLeastSeen)
      pending |= 1U << lane;
  }
  while (pending != 0) {
    const std::size_t first = firstLaneOf(pending);
    unsigned same = 0;
    for (unsigned lanes = pending; lanes != 0; lanes &= lanes - 1) {
      const std::size_t lane = firstLaneOf(lanes);
      if (surfaces.face[lane] == surfaces.face[first] && surfaces.paint[lane] == surfaces.paint[first])
        same |= 1U << lane;
    }
    addFace(layer, same, films);
    pending &= ~same;
  }
}

void StudioShader::addFace(const Layer& layer, unsigned lanes, Films& films) const {
  const raster::Surfaces& surfaces = layer.surfaces;
  const std::size_t first = firstLaneOf(lanes);
  const std::size_t last = static_cast<std::size_t>(std::bit_width(lanes)) - 1;
  const Reflectance& terms = lighting_.reflectanceOf(surfaces.paint[first]);
  const StudioMaterial& material = materials_[static_cast<std::size_t>(surfaces.paint[first])];
  const bool isSharp = material.mirror == StudioMaterial::Mirror::Sharp;

  raster::Lanes<SurfacePoint> points;  // Only those of `lanes` are written and read.
  for (unsigned rest = lanes; rest != 0; rest &= rest - 1)
    points[firstLaneOf(rest)] =
        unprojector_.pointOf(surfaces, firstLaneOf(rest), unprojector_.placeOf(layer.corner, firstLaneOf(rest)));
  SurfacePoint middle = points[first];
  middle.position = (middle.position + points[last].position) / 2.0F;
  float squaredSpread = 0;
  for (unsigned rest = lanes; rest != 0; rest &= rest - 1) {
    const vec3 offset = points[firstLaneOf(rest)].position - middle.position;
    squaredSpread = std::max(squaredSpread, glm::dot(offset, offset));
  }
  const float radius = std::max(kEdgeRadius, kLeastEdgeCells * middle.cell);
  const float edgeShare = (kEdgeRadius / radius - kFaintestEdge) / (1 - kFaintestEdge);
  std::optional<NearEdges> edges;
  if (layer.rank < kRoundedClearLayers && edgeShare > 0) edges.emplace(rays_, middle, std::sqrt(squaredSpread), radius);
  const float seamSteepness = radius / std::max(kSeamRadius, kLeastEdgeCells * middle.cell);
  const float edgeBlur = kLeastEdgeBlur + kEdgeBlur * (middle.cell / radius) * (middle.cell / radius);

  // The light is looked up once for each pixel, and a flat face of one colour is shaded only that often.
  const std::size_t lanesInPixel = lighting_.frame.pass.samples == 1 ? 1 : raster::kCellSamples;
  const bool varies = terms.patterned || isSharp || (surfaces.normal[first] & raster::kCurvedBit) != 0;
  Glass printed;
  Sample sample{material, {}, {}, material.albedo, terms.alpha < 1 ? &material.glass : nullptr, 0, {}};
  Film plain;
  std::size_t pixel = scene::kBlockSize;
  for (; lanes != 0; lanes &= lanes - 1) {
    const std::size_t lane = firstLaneOf(lanes);
    const vec2 place = unprojector_.placeOf(layer.corner, lane);
    const bool isNewPixel = std::exchange(pixel, lane / lanesInPixel) != lane / lanesInPixel;
    sample.point = points[lane];
    if (isNewPixel) {
      sample.sight = unprojector_.sightThrough(place);
      if (Probes::liesOn(terms.paint->material.color)) sample.light = field_.at(place, sample.point);
      const bool follows = layer.before != nullptr && layer.before->paint[lane] == surfaces.paint[lane];
      sample.depthInGlass =
          follows ? (layer.before->depth[lane] - surfaces.depth[lane]) * sample.point.cell : kWayWithinPart;
    }
    if (terms.patterned) {
      const glm::vec4 color = patternOfSample(lighting_, surfaces, lane, place);
      sample.albedo = color;
      if (terms.alpha < 1) sample.glass = &(printed = Glass(sample.albedo, color.a));
    }
    const bool isGlass = sample.glass != nullptr && !Probes::liesOn(terms.paint->material.color);
    if (isGlass && layer.rank > 0) {
      sample.light.hidden = kHiddenWithinGlass;
    } else if (isSharp || (isGlass && isNewPixel)) {
      const vec3 facet = unprojector_.facetOf(surfaces, lane, place);
      const Site site{sample.point.position + facet * unprojector_.liftAt(sample.point.cell), {}, facet, {}, 0, 0, 0};
      field_.mirror(site.rayTowards(glm::reflect(sample.sight, sample.point.normal)), sample.light);
    }
    if (isNewPixel || varies) plain = shade(sample, {sample.point.normal}, material.blur + curveBlur(surfaces, lane));
    Film own = plain;
    if (const Rounded rounded = edges && !edges->empty() ? edges->at(sample.point) : Rounded{}; rounded.nearness > 0) {
      Film edge = shade(sample, rounded, material.blur + edgeBlur * std::min(4 * rounded.nearness, 1.0F));
      edge.light *= 1 - kSeamDarkness * std::max(1 - (1 - rounded.seam) * seamSteepness, 0.0F);
      own = {glm::mix(plain.light, edge.light, edgeShare), glm::mix(plain.through, edge.through, edgeShare)};
    }
    films[lane] = {films[lane].light + films[lane].through * own.light, films[lane].through * own.through};
  }
}

vec3 StudioShader::shadeSolid(const Sample& sample, const Rounded& rounded, float blur) const {
  const StudioMaterial& material = sample.material;
  const LocalLight& light = sample.light;
  const vec3& normal = rounded.normal;
  const float facing = std::max(-glm::dot(normal, sample.sight), 0.0F);
  const vec3 mirrored = sample.sight + normal * (2 * facing);
  const float around = lights_.ambientFrom(sample.point.position, mirrored, blur);
  // The rays that looked in the mirror direction say nothing of where a rounded edge looks.
  const float unknown = material.mirror == StudioMaterial::Mirror::Rough ? 1 : std::min(3 * rounded.nearness, 1.0F);
  const vec3 reflected = glm::mix(light.mirrored + around * (1 - light.hidden), light.ambient * around, unknown) +
                         light.key * lights_.key().brightnessAt(mirrored, blur);
  const vec3 scattered =
      sample.albedo * (light.key * lights_.key().lightOn(normal) + light.ambient * lights_.ambientOn(normal));

  // The part of a rounded edge that turns away from the eye would be too narrow to see.
  constexpr float kLeastEdgeFacing = 0.42F;
  const float flatFacing = -glm::dot(sample.point.normal, sample.sight);
  const float grazing = grazingShare(std::max(facing, std::min(flatFacing, kLeastEdgeFacing)), material.roughness);
  const vec3 plastic = glm::mix(scattered, reflected, kPlasticGloss + (1 - kPlasticGloss) * grazing);
  const vec3 metal = reflected * (sample.albedo + (1.0F - sample.albedo) * grazing);

  return glm::mix(plastic, metal, material.metal) + sample.albedo * material.glow;
}

StudioShader::Film StudioShader::shade(const Sample& sample, const Rounded& rounded, float blur) const {
  if (sample.glass == nullptr) return {shadeSolid(sample, rounded, blur), vec3(0)};
  const Glass& glass = *sample.glass;
  const float facing = std::min(std::abs(glm::dot(rounded.normal, sample.sight)), 1.0F);
  const float slant = 1 - facing;
  const float gloss = glass.presence * (kPlasticGloss + (1 - kPlasticGloss) * grazingShare(facing, 0));
  const float trapped = glass.presence * (1 - gloss) *
                        std::max(kTrappedAtSlant * slant * slant * slant, kTrappedAtEdge * rounded.nearness);
  const float depth = Glass::kDepthOfFace / std::sqrt(1 - (1 - facing * facing) / kSquaredRefraction) +
                      std::clamp(sample.depthInGlass, 0.0F, kLongestWithinPart) / kAbsorbingLength;
  // A little of what the strongest colour loses is given back, or many faces in a row would look grey.
  vec3 tint = glass.through(depth);
  tint /= std::sqrt(std::sqrt(largestComponent(tint)));
  const vec3 mirrored = glm::reflect(sample.sight, rounded.normal);
  const float open = glm::mix(1 - sample.light.hidden, 1.0F, rounded.nearness);
  const vec3 reflected =
      sample.light.mirrored * (1 - rounded.nearness) +
      (lights_.ambientFrom(sample.point.position, mirrored, blur) + lights_.key().brightnessAt(mirrored, blur)) * open;
  const vec3 scattered = sample.albedo * (glass.presence * (kHaze + sample.material.glow));
  const Film clear{(gloss + kTrappedLight * trapped * tint * tint) * reflected + scattered,
                   tint * (1 - gloss - trapped)};
  if (glass.milkiness < kHaze) return clear;
  return {glm::mix(clear.light, shadeSolid(sample, rounded, blur), glass.milkiness),
          clear.through * (1 - glass.milkiness)};
}

glm::vec4 StudioShader::develop(const Film& film, vec2 place) const {
  if (film.through == vec3(0)) return {toneMapped(unveiled(film.light)), 1};
  // One alpha cannot tint what lies behind the picture. So only the grey part of `through` lets that show, and the rest
  // shows the white floor.
  const float clear = std::min({film.through.r, film.through.g, film.through.b});
  const vec3 floor = ground_ != nullptr
                         ? ground_->lightAlong(unprojector_.pointAtPivot(place), unprojector_.sightThrough(place))
                         : vec3(1);
  const vec3 light = toneMapped(unveiled(film.light + (film.through - clear) * floor));
  return {light, std::max(1 - clear, largestComponent(light))};
}

}  // namespace brickshot::shading
