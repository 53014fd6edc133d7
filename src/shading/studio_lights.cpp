#include "shading/studio_lights.hpp"

#include "shading/interleaving.hpp"

namespace brickshot::shading {
namespace {

// Chosen by eye. In the default view a face that looks up has about the table's colour, and the two sides differ.
constexpr float kKeyStrength = 0.70F;
constexpr float kKeySoftness = 0.3F;
struct PlacedLamp {
  dvec3 direction;
  double radius;
  float strength;
  float softness;
};
/// The fill, low on the right; and a wide lamp behind, whose soft rim gives level faces a sheen.
constexpr std::array<PlacedLamp, 2> kOtherLamps{
    {{{0.72, 0.0, 0.69}, 20, 0.25F, 0.4F}, {{0.44, 0.82, -0.37}, 24, 0.22F, 1}}};
constexpr float kFloorAlbedo = 0.5F;
/// From the camera's right, towards the camera.
constexpr double kBrightFloorDegrees = 44;
/// With the key below the floor, it still gives this much.
constexpr float kDimmestFloor = 0.35F;

}  // namespace

Lamp::Lamp(const dvec3& direction, double radiusDegrees, float strength, float softness)
    : towards_(direction),
      size_(static_cast<float>(1 - cosDegrees(radiusDegrees))),
      strength_(strength),
      softness_(softness) {
  // Seen edge-on, a disc gives 2/(3 pi) of its radius, and the parabola of lightOn a quarter of the wrap.
  constexpr double kWrapPerRadius = 0.85;
  wrap_ = static_cast<float>(kWrapPerRadius * sinDegrees(radiusDegrees));
  const mat3 axes = axesAround(towards_) * static_cast<float>(sinDegrees(radiusDegrees) / cosDegrees(radiusDegrees));
  across_ = axes[0];
  up_ = axes[1];
}

StudioLights::StudioLights(const dmat3& rotation, const dvec3& towardsKey, float floorLevel)
    : key_(towardsKey, kKeyRadius, kKeyStrength, kKeySoftness), floorLevel_(floorLevel) {
  for (std::size_t index = 0; index < others_.size(); ++index) {
    const PlacedLamp& lamp = kOtherLamps[index];
    others_[index] = Lamp(worldFromCamera(rotation, lamp.direction), lamp.radius, lamp.strength, lamp.softness);
  }
  const dvec3 right = unitOrZero(dvec3(rotation[0].x, 0, rotation[2].x));
  brightFloor_ =
      right * cosDegrees(kBrightFloorDegrees) + dvec3(right.z, 0, -right.x) * sinDegrees(kBrightFloorDegrees);
  const vec3 up(0, -1, 0);
  floor_ = std::max(kFloorAlbedo * (key_.lightOn(up) + ambientOn(up)), kDimmestFloor);
}

}  // namespace brickshot::shading
