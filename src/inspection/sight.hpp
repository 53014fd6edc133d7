#pragma once

#include <functional>
#include <vector>

#include "mesh/soup.hpp"
#include "trace/tracer.hpp"

namespace brickshot::inspection {

enum class Side : std::uint8_t { Front, Back };

/// How well one side of a polygon can be seen from outside.
struct Exposure {
  /// How many lines of sight were found.
  int count = 0;
  /// The squarest of them.
  vec3 point{0};
  vec3 towardsEye{0};
};

/// Finds lines of sight between polygons and the outside. Rays start from the polygons, so that the smallest is judged
/// as well as the largest, which no picture of a fixed size would do. Thread-safe.
class Sight {
 public:
  /// An opening narrower than `gap` gives no line of sight.
  Sight(const mesh::Soup& soup, double gap);

  /// A quick test that nearly all sound polygons pass: air lies in front of it, and the inside of a wall behind.
  [[nodiscard]] bool looksSound(std::uint32_t polygon) const;
  /// From points all over one side, in all directions.
  [[nodiscard]] Exposure exposureOf(std::uint32_t polygon, Side side) const;
  /// Looks in from all around, which finds what shows through a small hole: one line of sight for each back it meets.
  [[nodiscard]] std::vector<std::pair<std::uint32_t, Exposure>> survey() const;
  /// The share of the directions from a point on a polygon's back that end on another back, as within a wall.
  /// Polygons for which `isReversed` holds count as turned round.
  [[nodiscard]] double enclosure(std::uint32_t polygon, const vec3& point,
                                 const std::function<bool(std::uint32_t)>& isReversed) const;

 private:
  struct Facet;

  [[nodiscard]] Facet facetOf(std::uint32_t polygon, unsigned half, Side side) const;
  [[nodiscard]] bool seesOut(const Facet& facet, const vec3& point, const vec3& direction) const;
  [[nodiscard]] bool beamSeesOut(const Facet& facet, const vec3& point, const vec3& direction) const;

  const mesh::Soup& soup_;
  trace::Tracer tracer_;
  float gap_;
  /// Faces nearer to each other than this lie in one plane.
  float skin_;
};

}  // namespace brickshot::inspection
