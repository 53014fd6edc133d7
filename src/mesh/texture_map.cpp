// The three projections of the !TEXMAP extension, https://www.ldraw.org/texmap-spec.html.

#include "mesh/texture_map.hpp"

#include <cmath>
#include <utility>

namespace brickshot::mesh {
namespace {

using ldraw::TextureMethod;

/// The rows of the matrix that takes an offset from the map's first point into its frame.
dmat3 frameRows(const ldraw::TextureMap& map) {
  const dvec3 second = map.points[1] - map.points[0];
  const dvec3 third = map.points[2] - map.points[0];
  const auto measuring = [](const dvec3& side) { return side == dvec3(0) ? side : side / glm::dot(side, side); };
  if (map.method == TextureMethod::Planar)
    return {measuring(second), measuring(third), unitOrZero(glm::cross(second, third))};
  if (map.method == TextureMethod::Cylindrical) {
    const dvec3 right = unitOrZero(glm::cross(second, third));
    return {glm::cross(right, unitOrZero(second)), right, measuring(second)};
  }
  const dvec3 up = unitOrZero(glm::cross(second, third));
  return {unitOrZero(second), glm::cross(up, unitOrZero(second)), up};
}

scene::Projector::Method methodOf(TextureMethod method) {
  if (method == TextureMethod::Planar) return scene::Projector::Method::Planar;
  return method == TextureMethod::Cylindrical ? scene::Projector::Method::Cylindrical
                                              : scene::Projector::Method::Spherical;
}

}  // namespace

bool isDegenerate(const ldraw::TextureMap& map) {
  constexpr double kLeastDegrees = 1e-6;
  const auto lacksAngle = [&map](std::size_t axis) { return std::abs(map.angles[axis]) < kLeastDegrees; };
  return orientation(frameRows(map)) == 0 || (map.method != TextureMethod::Planar && lacksAngle(0)) ||
         (map.method == TextureMethod::Spherical && lacksAngle(1));
}

std::optional<scene::Projector> projectorFrom(const ldraw::TextureMap& map, std::shared_ptr<const Texture> texture,
                                              const Affine& meshFromFile) {
  if (isDegenerate(map)) return std::nullopt;
  const Affine frameFromFile = Affine{glm::transpose(frameRows(map))} * Affine{dmat3(1), -map.points[0]};
  return scene::Projector{std::move(texture),
                          methodOf(map.method),
                          {map.angles[0], map.angles[1]},
                          frameFromFile * inverseOf(meshFromFile)};
}

}  // namespace brickshot::mesh
