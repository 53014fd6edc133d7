// A facet is a flat stretch of polygons, and a seam is an optional line between two polygons. Corners that meet across
// seams share a normal. A facet much wider than its neighbour is a flat face beside a curve, and keeps its own.
// The shared normal is the mean of the faces' normals, weighted by their angles at the corner: Thurmer and Wuthrich,
// "Computing Vertex Normals from Polygonal Facets", 1998.

#include <cassert>
#include <cmath>

#include "mesh/disjoint_sets.hpp"
#include "mesh/printed_facets.hpp"
#include "mesh/soup.hpp"

namespace brickshot::mesh {
namespace {

constexpr std::uint32_t kNone = ~0U;
/// 2.5 degrees: the small triangles of a print are that far out of their facet.
constexpr float kCoplanarCosine = 0.999F;
/// Polygons this close, under 0.1 degrees, differ only by rounding.
constexpr float kSamePlaneCosine = 1 - 1e-6F;
/// 75 degrees.
constexpr float kSharpestSmoothCosine = 0.2588F;
constexpr float kFlatFaceWidthRatio = 4;
constexpr float kFlatFaceWeight = 1000;
/// Bound the search around a point that thousands of polygons share.
constexpr int kCoplanarSearch = 12;
constexpr int kSeamSearch = 256;

/// For each point, a list of numbers, newest first.
class PointLists {
 public:
  PointLists(std::size_t points, std::size_t entries) : heads_(points, kNone), next_(entries) {}

  void add(std::uint32_t point, std::uint32_t entry) {
    assert(point < heads_.size() && entry < next_.size());
    next_[entry] = heads_[point];
    heads_[point] = entry;
  }
  /// The first of at most `most` entries for which `stop` is true, or kNone.
  template <class Stop>
  [[nodiscard]] std::uint32_t find(std::uint32_t point, int most, const Stop& stop) const {
    for (std::uint32_t entry = heads_[point]; entry != kNone && most-- > 0; entry = next_[entry]) {
      if (stop(entry)) return entry;
    }
    return kNone;
  }

 private:
  std::vector<std::uint32_t> heads_;
  std::vector<std::uint32_t> next_;
};

/// Corners are numbered four to a polygon.
class Smoother {
 public:
  explicit Smoother(const Soup& soup)
      : soup_(soup),
        cornersAt_(soup.points.size(), soup.polygons.size() * 4),
        lineEndsAt_(soup.points.size(), soup.lines.size() * 2),
        groups_(soup.polygons.size() * 4),
        facets_(soup.polygons.size()),
        weights_(soup.polygons.size() * 4) {}

  void smooth(std::vector<scene::PackedNormal>& packed) {
    findFacets();
    for (std::uint32_t end = 0; end < soup_.lines.size() * 2; ++end)
      lineEndsAt_.add(soup_.lines[end / 2].points[end % 2], end);
    for (const Segment& line : soup_.optionalLines) findSeam(line);
    joinAcrossSeams();
    const std::vector<BentCorner> bent = averageGroups();
    for (const BentCorner& corner : bent) packed[corner.corner] = scene::packNormal(corner.normal);
    bendPrintedFacets(soup_, facets_, bent, openSeams_, packed);
  }

 private:
  /// The corners of one polygon at the two ends of a seam.
  using Side = std::array<std::uint32_t, 2>;
  struct Seam {
    std::array<Side, 2> sides;
    float length;
  };

  [[nodiscard]] const Polygon& polygonOf(std::uint32_t corner) const { return soup_.polygons[corner / 4]; }
  [[nodiscard]] std::uint32_t pointOf(std::uint32_t corner) const { return polygonOf(corner).corners[corner % 4]; }
  [[nodiscard]] std::uint32_t after(std::uint32_t corner) const {
    return corner % 4 + 1 == polygonOf(corner).size ? corner & ~3U : corner + 1;
  }
  [[nodiscard]] std::uint32_t before(std::uint32_t corner) const {
    return corner % 4 == 0 ? corner + polygonOf(corner).size - 1 : corner - 1;
  }

  /// The cosine between two polygons. One that is drawn from both sides may be wound either way.
  static float cosineBetween(const Polygon& a, const Polygon& b) {
    const float cosine = glm::dot(a.normal, b.normal);
    return a.cull == scene::Cull::Never || b.cull == scene::Cull::Never ? std::abs(cosine) : cosine;
  }

  void findFacets() {
    for (std::uint32_t index = 0; index < soup_.polygons.size(); ++index) {
      const Polygon& polygon = soup_.polygons[index];
      for (std::uint32_t corner = index * 4; corner < index * 4 + polygon.size; ++corner) {
        const std::uint32_t point = polygon.corners[corner % 4];
        const std::uint32_t twin = cornersAt_.find(point, kCoplanarSearch, [&](std::uint32_t other) {
          return cosineBetween(polygon, polygonOf(other)) > kCoplanarCosine;
        });
        cornersAt_.add(point, corner);
        if (twin == kNone) continue;
        groups_.join(corner, twin);
        facets_.join(index, twin / 4);
      }
    }
  }

  void findSeam(const Segment& line) {
    const std::uint32_t from = line.points[0];
    const std::uint32_t to = line.points[1];
    const auto leadsToOtherEnd = [&](std::uint32_t end) { return soup_.lines[end / 2].points[1 - end % 2] == to; };
    if (lineEndsAt_.find(from, kSeamSearch, leadsToOtherEnd) != kNone) return;
    std::array<Side, 2> sides{};
    std::size_t count = 0;
    const auto takesLastSide = [&](std::uint32_t corner) {
      const std::uint32_t other = pointOf(after(corner)) == to ? after(corner) : before(corner);
      if (pointOf(other) != to) return false;
      if (count == 1 && cosineBetween(polygonOf(corner), polygonOf(sides[0][0])) < 0) return false;
      sides[count++] = {corner, other};
      return count == 2;
    };
    if (cornersAt_.find(from, kSeamSearch, takesLastSide) == kNone) {
      openSeams_.push_back(&line);
    } else if (facets_.groupOf(sides[0][0] / 4) != facets_.groupOf(sides[1][0] / 4) ||
               cosineBetween(polygonOf(sides[0][0]), polygonOf(sides[1][0])) < kSamePlaneCosine) {
      seams_.push_back({sides, glm::distance(soup_.points[from], soup_.points[to])});
    }
  }

  void joinAcrossSeams() {
    std::vector<float> areas(soup_.polygons.size());
    std::vector<float> seamLengths(soup_.polygons.size());
    for (std::uint32_t index = 0; index < areas.size(); ++index)
      areas[facets_.groupOf(index)] += soup_.polygons[index].area;
    for (const Seam& seam : seams_) {
      for (const Side& side : seam.sides) seamLengths[facets_.groupOf(side[0] / 4)] += seam.length;
    }
    const auto widthOf = [&](const Side& side) {
      const std::uint32_t facet = facets_.groupOf(side[0] / 4);
      return areas[facet] / seamLengths[facet];
    };
    for (const Seam& seam : seams_) {
      for (std::size_t index = 0; index < 2; ++index) {
        groups_.join(seam.sides[0][index], seam.sides[1][index]);
        const bool isFlatFace = widthOf(seam.sides[index]) > kFlatFaceWidthRatio * widthOf(seam.sides[1 - index]);
        for (const std::uint32_t corner : seam.sides[index])
          weights_[corner] = std::max(weights_[corner], isFlatFace ? kFlatFaceWeight : 1);
      }
    }
  }

  /// Stands in for the angle, so that a facet weighs the same however it is cut into polygons.
  /// It is 1 - cos / (|cos| + |sin|), in right angles: exact at multiples of 45 degrees, and within 4.1 between them.
  [[nodiscard]] float angleAt(std::uint32_t corner) const {
    const vec3& point = soup_.points[pointOf(corner)];
    const vec3 a = soup_.points[pointOf(after(corner))] - point;
    const vec3 b = soup_.points[pointOf(before(corner))] - point;
    const float along = glm::dot(a, b);
    const float sum = std::abs(along) + std::abs(glm::dot(glm::cross(a, b), polygonOf(corner).normal));
    return sum > 0 ? 1 - along / sum : 0;
  }

  std::vector<BentCorner> averageGroups() {
    std::vector<std::uint32_t> sumOfGroup(weights_.size(), kNone);
    std::vector<vec3> sums;
    for (const Seam& seam : seams_) {
      for (const std::uint32_t corner : seam.sides[0]) {
        std::uint32_t& sum = sumOfGroup[groups_.groupOf(corner)];
        if (sum != kNone) continue;
        sum = static_cast<std::uint32_t>(sums.size());
        sums.emplace_back(0);
      }
    }
    const auto turnedTowards = [](const vec3& normal, const vec3& other, const Polygon& polygon) {
      return polygon.cull == scene::Cull::Never && glm::dot(normal, other) < 0 ? -normal : normal;
    };
    std::vector<BentCorner> bent;
    bent.reserve(weights_.size());
    for (std::uint32_t corner = 0; corner < weights_.size(); ++corner) {
      const std::uint32_t sum = sumOfGroup[groups_.groupOf(corner)];
      if (sum == kNone) continue;
      const Polygon& polygon = polygonOf(corner);
      sums[sum] +=
          turnedTowards(polygon.normal, sums[sum], polygon) * (angleAt(corner) * std::max(weights_[corner], 1.0F));
      bent.push_back({corner, {}});
    }
    for (vec3& sum : sums) sum = unitOrZero(sum);
    for (BentCorner& corner : bent) {
      const Polygon& polygon = polygonOf(corner.corner);
      const vec3 mean = turnedTowards(sums[sumOfGroup[groups_.groupOf(corner.corner)]], polygon.normal, polygon);
      corner.normal = glm::dot(mean, polygon.normal) > kSharpestSmoothCosine ? mean : polygon.normal;
    }
    return bent;
  }

  const Soup& soup_;
  PointLists cornersAt_;
  PointLists lineEndsAt_;
  /// Of corners that share a normal.
  DisjointSets groups_;
  DisjointSets facets_;
  std::vector<float> weights_;
  std::vector<Seam> seams_;
  /// Optional lines that do not have a polygon's whole side on both hands.
  std::vector<const Segment*> openSeams_;
};

}  // namespace

std::vector<scene::PackedNormal> smoothNormals(const Soup& soup) {
  std::vector<scene::PackedNormal> packed(soup.polygons.size() * 4);
  for (std::size_t index = 0; index < soup.polygons.size(); ++index) {
    std::fill_n(&packed[index * 4], 4, scene::packNormal(soup.polygons[index].normal));
  }
  if (!soup.optionalLines.empty()) Smoother(soup).smooth(packed);
  return packed;
}

}  // namespace brickshot::mesh
