#include "inspection/quads.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace brickshot::inspection {
namespace {

/// The sines of the least and the greatest interior angle that the library allows: 0.025 and 179.9 degrees.
constexpr double kSharpestSine = 0.000436332;
constexpr double kFlattestSine = 0.001745328;

/// Halves that differ by more degrees than this face away from each other.
constexpr double kRightAngle = 90;

using Corners = std::array<dvec3, 4>;

struct QuadFault {
  Kind kind;
  std::string text;
};

double degreesBetween(const dvec3& a, const dvec3& b) {
  return atan2Degrees(glm::length(glm::cross(a, b)), glm::dot(a, b));
}

std::optional<QuadFault> faultOf(const Corners& corners, double mostWarp) {
  for (std::size_t second = 1; second < 4; ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      if (corners[first] != corners[second]) continue;
      return {{Kind::DegenerateQuad,
               fmt::format("degenerate quad: corners {} and {} are the same point", first + 1, second + 1)}};
    }
  }
  // The normal at each corner. Opposite corners hold the two halves of one way to split the quad.
  Corners normals{};
  for (std::size_t corner = 0; corner < 4; ++corner) {
    const dvec3 next = unitOrZero(corners[(corner + 1) % 4] - corners[corner]);
    const dvec3 previous = unitOrZero(corners[(corner + 3) % 4] - corners[corner]);
    normals[corner] = glm::cross(next, previous);
    if (isProperCorner(next, previous)) continue;
    return {
        {Kind::DegenerateQuad, fmt::format("degenerate quad: corner {} is collinear with its neighbours", corner + 1)}};
  }
  const std::array<double, 2> folds{degreesBetween(normals[0], normals[2]), degreesBetween(normals[1], normals[3])};
  const auto [least, most] = std::ranges::minmax(folds);
  if (least > kRightAngle)
    return {{Kind::BowTieQuad, "bow-tie quad: two of its sides cross; put its corners in order"}};
  if (most > kRightAngle) {
    const std::size_t first = folds[0] > kRightAngle ? 0 : 1;
    const std::size_t inward = glm::dot(normals[first], normals[first + 1]) < 0 ? first : first + 2;
    return {{Kind::ConcaveQuad,
             fmt::format("concave quad: corner {} points inwards; split it into two triangles", inward + 1)}};
  }
  if (most <= mostWarp) return std::nullopt;
  return {{Kind::WarpedQuad,
           fmt::format("warped quad: it is not planar; its halves differ by {:.2f} degrees, and the limit is {}", most,
                       mostWarp)}};
}

Spot spotOf(Corners corners, const mesh::Branch& branch, const ldraw::Command& command) {
  for (dvec3& corner : corners) corner = branch.transform(corner);
  dvec3 normal = glm::cross(corners[2] - corners[0], corners[3] - corners[1]);
  if (normal == dvec3(0)) normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
  if (normal == dvec3(0)) normal = {0, 0, -1};
  return {toArray((corners[0] + corners[1] + corners[2] + corners[3]) / 4.0),
          toArray(unitOrZero(branch.windsClockwise(command) ? -normal : normal)),
          std::max(glm::distance(corners[0], corners[2]), glm::distance(corners[1], corners[3])) / 2};
}

}  // namespace

bool isProperCorner(const dvec3& next, const dvec3& previous) {
  return glm::length(glm::cross(next, previous)) >= (glm::dot(next, previous) > 0 ? kSharpestSine : kFlattestSine);
}

std::vector<Finding> findBadQuads(const Route& route, const InspectionOptions& options) {
  const ldraw::File& file = *route.node->file;
  std::vector<Finding> findings;
  for (const ldraw::Command& command : file.commands) {
    if (command.type != ldraw::LineType::Quad) continue;
    Corners corners{};
    for (std::size_t corner = 0; corner < 4; ++corner)
      corners[corner] = file.origin + dvec3(file.points[command.indices[corner]]);
    if (std::optional<QuadFault> fault = faultOf(corners, options.warp)) {
      findings.push_back({fault->kind, file.label, command.line, std::move(fault->text), route.chain,
                          spotOf(corners, route.branch, command)});
    }
  }
  return findings;
}

}  // namespace brickshot::inspection
