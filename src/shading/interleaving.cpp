#include "shading/interleaving.hpp"

#include <cmath>
#include <cstdint>

namespace brickshot::shading {
namespace {

/// The first two dimensions of Sobol's sequence, in which each aligned run of 2^n points is evenly spread.
dvec2 sobolPoint(std::uint32_t index) {
  constexpr std::uint32_t kHalf = 1U << 31U;
  glm::uvec2 bits(0);
  for (glm::uvec2 step(kHalf); index != 0; index >>= 1U, step = {step.x >> 1U, step.y ^ step.y >> 1U}) {
    if ((index & 1U) != 0) bits ^= step;
  }
  return dvec2(bits) / (2.0 * kHalf);
}

}  // namespace

DiscPoints::DiscPoints(int perPhase) : perPhase_(static_cast<std::size_t>(perPhase)) {
  assert(perPhase > 0 && (perPhase & (perPhase - 1)) == 0);
  const auto count = static_cast<std::uint32_t>(perPhase * kPhases);
  for (std::uint32_t index = 0; index < count; ++index) {
    const dvec2 point = sobolPoint(index) + 0.5 / count;
    const double radius = std::sqrt(point.x);
    points_.emplace_back(radius * cosDegrees(360 * point.y), radius * sinDegrees(360 * point.y),
                         std::sqrt(1 - point.x));
  }
}

mat3 axesAround(const vec3& direction) {
  const vec3 side = unitOrZero(glm::cross(direction, std::abs(direction.x) < 0.5F ? vec3(1, 0, 0) : vec3(0, 0, 1)));
  return {side, glm::cross(direction, side), direction};
}

}  // namespace brickshot::shading
