// What any look needs: colours across lanes, and the paints of a group's samples and lines.

HWY_BEFORE_NAMESPACE();
namespace brickshot::shading::wide::HWY_NAMESPACE {
namespace {
using namespace raster::wide::HWY_NAMESPACE;
#include "shading/kernels/light.inl"
}  // namespace
}  // namespace brickshot::shading::wide::HWY_NAMESPACE

namespace brickshot::shading::HWY_NAMESPACE {
namespace {

// The rasterizer's tile, and its names for vectors.
using namespace raster::HWY_NAMESPACE;
#include "shading/kernels/light.inl"

namespace wide = shading::wide::HWY_NAMESPACE;

/// Some of a group's samples, and where they lie in cells from the picture's middle.
struct Samples {
  const Surfaces& surfaces;
  int at;
  Floats x, y;
};

HWY_INLINE Colors patternColors(const Lighting& lighting, const Samples& samples, Mask mask) {
  scene::PointLanes albedo{};
  Lanes<float> alpha{};
  Lanes<float> x{};
  Lanes<float> y{};
  store(samples.x, x, samples.at);
  store(samples.y, y, samples.at);
  for (unsigned lanes = bitsOf(mask) << samples.at; lanes != 0;) {
    const std::size_t lane = takeLane(lanes);
    const glm::vec4 color = patternOfSample(lighting, samples.surfaces, lane, {x[lane], y[lane]});
    albedo.set(lane, color);
    alpha[lane] = color.a;
  }
  return {load(albedo, samples.at), load(alpha, samples.at)};
}

}  // namespace
}  // namespace brickshot::shading::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
