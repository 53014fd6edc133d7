#include "shading/light_field.hpp"

#include <algorithm>
#include <array>
#include <cassert>

namespace brickshot::shading {
namespace {

/// For each probe. Sixteen times as many make up its light.
constexpr int kKeyRays = 4;
constexpr int kAmbientRays = 4;
constexpr int kGlossRays = 1;
constexpr int kMetalRays = 4;

/// There is a probe for each pixel between the first two counts, and beyond them one for every four pixels.
constexpr double kFewestStudioProbes = 224 * 224;
constexpr double kAmpleStudioProbes = 7e5;
constexpr double kMostStudioProbes = 4e6;

/// Ambient rays are too few to find a lamp's rim, so they see the lamps blurred.
constexpr float kAmbientRayBlur = 0.25F;
/// Light bounces once by rays. Where it bounces, the ambient light is taken to be as open as at the probe, but no more
/// than this; and what hides the rest to have the same colour, and this brightness for white.
constexpr float kMostOpenAtBounce = 0.65F;
constexpr float kLaterBounces = 0.45F;
/// The share of white light that any coat mirrors, over all directions.
constexpr float kMeanGloss = 0.06F;
constexpr int kMetalBounces = 2;

double studioProbesFor(const raster::Pass& pass) {
  // More samples ask for a finer picture.
  const double pixels = static_cast<double>(pass.width) * pass.height * (pass.samples > raster::kCellSamples ? 4 : 1);
  return std::clamp(std::max(std::min(pixels, kAmpleStudioProbes), pixels / 4), kFewestStudioProbes, kMostStudioProbes);
}

/// In a large picture, faces are wide enough to show faint blotches of bounced colour, so it gets more rays.
int ambientRaysFor(const raster::Pass& pass) {
  constexpr double kPixelsOfThumbnail = 300 * 300;
  const bool isLarge = static_cast<double>(pass.width) * pass.height > kPixelsOfThumbnail;
  return kAmbientRays * (isLarge ? 2 : 1) * (pass.samples > raster::kCellSamples ? 2 : 1);
}

float leastComponent(const vec3& v) {
  return std::min({v.x, v.y, v.z});
}

}  // namespace

LightField::LightField(const raster::Frame& frame, const Studio& studio)
    : studio_(studio),
      lift_(Unprojector(frame, studio.rays.tree()).liftAt(0)),
      onKey_(kKeyRays),
      onSky_(ambientRaysFor(frame.pass)),
      onGloss_(kGlossRays),
      onMetal_(kMetalRays),
      probes_(frame, studio.rays.tree(), studioProbesFor(frame.pass)) {
  sums_ = probes_.measure<Sums>([this](int phase, std::span<const Site> sites, std::span<Sums> sums) {
    gatherKey(phase, sites, sums);
    if (studio_.occludes) gatherAmbient(phase, sites, sums);
    gatherGloss(phase, sites, sums);
  });
}

void LightField::gatherKey(int phase, std::span<const Site> sites, std::span<Sums> sums) const {
  for (const vec3& point : onKey_.of(phase)) {
    const vec3 direction = studio_.lights.key().towardsPoint(point);
    for (std::size_t index = 0; index < sites.size(); ++index) {
      const float cosine = glm::dot(sites[index].axes[2], direction);
      if (cosine <= 0) continue;
      sums[index].key += glm::vec4(studio_.rays.any(sites[index].rayTowards(direction)).arriving(), 1) * cosine;
    }
  }
}

void LightField::gatherAmbient(int phase, std::span<const Site> sites, std::span<Sums> sums) const {
  struct Bounced {
    /// The light from the faces that were met, if they were in the open, and if they were closed in.
    vec3 open{0}, closed{0};
    float escaped = 0;
  };
  std::array<Bounced, Probes::kBatchSize> bounced{};
  assert(sites.size() <= bounced.size());
  const vec3 towardsKey = studio_.lights.key().towardsPoint(onGloss_.of(phase).front());
  for (const vec3& local : onSky_.of(phase)) {
    for (std::size_t index = 0; index < sites.size(); ++index) {
      const Ray ray = sites[index].rayTowards(sites[index].axes * local);
      const RayEnd end = studio_.rays.nearest(ray);
      const float brightness = studio_.lights.ambientAt(ray.direction, kAmbientRayBlur);
      if (end.escaped()) {
        const float pattern = studio_.lights.floorPattern(ray.origin, ray.direction, kAmbientRayBlur);
        sums[index].ambient += glm::vec4(escapedShare(ray, end) * pattern, 1) * brightness;
        ++bounced[index].escaped;
        continue;
      }
      const StudioMaterial& material = studio_.materials[end.paint];
      const vec3 albedo = (material.albedo * (1 - kMeanGloss) + kMeanGloss) * end.filter;
      sums[index].ambient += glm::vec4(albedo * (keyLightAt(ray, end, towardsKey) + material.glow), brightness);
      bounced[index].open += albedo * studio_.lights.ambientOn(end.normal);
      bounced[index].closed += albedo * albedo;
    }
  }
  for (std::size_t index = 0; index < sites.size(); ++index) {
    const Bounced& own = bounced[index];
    // The ray that met a face says nothing of how open the others are.
    const float open = kMostOpenAtBounce * own.escaped / static_cast<float>(onSky_.of(phase).size() - 1);
    const float closedLight = kLaterBounces * (0.5F + open);
    sums[index].ambient += glm::vec4(own.open * open + own.closed * (closedLight * (1 - open)), 0);
  }
}

void LightField::gatherGloss(int phase, std::span<const Site> sites, std::span<Sums> sums) const {
  const vec3 towardsKey = studio_.lights.key().towardsPoint(onGloss_.of(kPhases - 1 - phase).front());
  for (std::size_t index = 0; index < sites.size(); ++index) {
    const Site& site = sites[index];
    const StudioMaterial& material = studio_.materials[site.paint];
    if (material.mirror != StudioMaterial::Mirror::Glossy) continue;
    const std::span<const vec3> points = (material.metal > 0 ? onMetal_ : onGloss_).of(phase);
    for (const vec3& point : points) {
      // GGX without its far tail, which so few rays would make grainy.
      const vec3 facet = glm::normalize(site.axes * vec3(vec2(point) * material.roughness, (1 + 2 * point.z) / 3));
      const vec3 direction = glm::reflect(site.sight, facet);
      sums[index].mirrored +=
          mirroredAlong(site.rayTowards(direction), towardsKey, 0) / static_cast<float>(points.size());
    }
  }
}

vec3 LightField::escapedShare(const Ray& ray, const RayEnd& end) const {
  return studio_.ground != nullptr ? end.filter * studio_.ground->lightAlong(ray.origin, ray.direction) : end.filter;
}

vec3 LightField::keyLightAt(const Ray& ray, const RayEnd& end, const vec3& towardsKey) const {
  if (glm::dot(end.normal, towardsKey) <= 0) return vec3(0);
  const vec3 point = ray.origin + ray.direction * end.distance + end.normal * lift_;
  return studio_.rays.any({point, towardsKey}).arriving() * studio_.lights.key().lightOn(end.normal);
}

glm::vec4 LightField::mirroredAlong(const Ray& ray, const vec3& towardsKey, int bounces) const {
  const StudioLights& lights = studio_.lights;
  const RayEnd end = studio_.rays.nearest(ray);
  if (end.escaped()) {
    const vec3 share = escapedShare(ray, end);
    const float shown = leastComponent(share);
    return {(share - shown) * lights.ambientAt(ray.direction, kAmbientRayBlur), 1 - shown};
  }
  const StudioMaterial& material = studio_.materials[end.paint];
  if (bounces > 0 && material.mirror == StudioMaterial::Mirror::Sharp) {
    const Ray next{ray.origin + ray.direction * end.distance + end.normal * lift_,
                   glm::reflect(ray.direction, end.normal)};
    const glm::vec4 beyond = mirroredAlong(next, towardsKey, bounces - 1);
    return {(vec3(beyond) + (1 - beyond.a) * lights.ambientFrom(next.origin, next.direction, material.blur)) *
                material.albedo * end.filter,
            1};
  }
  const vec3 light =
      keyLightAt(ray, end, towardsKey) + kMostOpenAtBounce * lights.ambientOn(end.normal) + material.glow;
  return {material.albedo * light * end.filter, 1};
}

LocalLight LightField::at(vec2 place, const SurfacePoint& point) const {
  // Where no ray has looked for a light, the ambient light is open, and the key is as open as that.
  constexpr float kLeastSum = 1e-3F;
  const Sums sums = probes_.at(sums_, place, point, Sums{});
  const vec3 ambient = (vec3(sums.ambient) + kLeastSum) / (sums.ambient.a + kLeastSum);
  return {(vec3(sums.key) + glm::min(ambient, 1.0F) * kLeastSum) / (sums.key.a + kLeastSum), ambient, sums.mirrored.a,
          vec3(sums.mirrored)};
}

void LightField::mirror(const Ray& ray, LocalLight& light) const {
  const glm::vec4 seen = mirroredAlong(ray, studio_.lights.key().towards(), kMetalBounces);
  light.mirrored = seen;
  light.hidden = seen.a;
}

}  // namespace brickshot::shading
