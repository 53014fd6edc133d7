#include "mesh/printed_facets.hpp"

#include <algorithm>
#include <cmath>

namespace brickshot::mesh {
namespace {

/// A lean has three unknowns in a plane, so one more sample is the least that can disagree.
constexpr double kFewestLeans = 4;
/// In square LDU: the samples are not all at one point.
constexpr double kLeastSpread = 1e-6;
/// The leans scatter by more than 0.01, which is 0.6 degrees. Less is the rounding of a flat face.
constexpr double kLeastLeanVariance = 1e-4;
/// Ridge regression (Hoerl and Kennard, 1970) adds this share of the spread to its diagonal.
constexpr double kRidge = 1e-4;
/// The least coefficient of determination, R squared.
constexpr double kLeastExplainedShare = 0.7;

/// How the normal leans across one facet, fitted by least squares as a linear function of position.
class LeanFit {
 public:
  explicit LeanFit(const vec3& anchor) : anchor_(anchor) {}

  void add(const vec3& point, const vec3& lean) {
    const dvec3 offset(point - anchor_);
    ++count_;
    meanOffset_ += offset;
    meanLean_ += dvec3(lean);
    spread_ += glm::outerProduct(offset, offset);
    slope_ += glm::outerProduct(dvec3(lean), offset);
    leanSquares_ += glm::dot(lean, lean);
    largestLean_ = std::max(largestLean_, glm::length(lean));
  }

  /// False unless the leans fit, and differ enough from side to side to show a curve.
  bool solve() {
    if (count_ < kFewestLeans) return false;
    meanOffset_ /= count_;
    meanLean_ /= count_;
    const dmat3 spread = spread_ / count_ - glm::outerProduct(meanOffset_, meanOffset_);
    const dmat3 together = slope_ / count_ - glm::outerProduct(meanLean_, meanOffset_);
    const double size = spread[0][0] + spread[1][1] + spread[2][2];
    const double variance = leanSquares_ / count_ - glm::dot(meanLean_, meanLean_);
    if (!(size > kLeastSpread && variance > kLeastLeanVariance)) return false;
    // The points lie in a plane, so the spread alone has no inverse.
    slope_ = together * glm::inverse(spread + dmat3(size * kRidge));
    double explained = 0;
    for (int axis = 0; axis < 3; ++axis) explained += glm::dot(slope_[axis], together[axis]);
    return explained > kLeastExplainedShare * variance;
  }

  [[nodiscard]] vec3 leanAt(const vec3& point) const {
    const vec3 lean(meanLean_ + slope_ * (dvec3(point - anchor_) - meanOffset_));
    const float length = glm::length(lean);
    return length > largestLean_ ? lean * (largestLean_ / length) : lean;
  }

 private:
  vec3 anchor_;
  double count_ = 0;
  dvec3 meanOffset_{0};
  dvec3 meanLean_{0};
  dmat3 spread_{0};
  dmat3 slope_{0};
  double leanSquares_ = 0;
  float largestLean_ = 0;
};

struct PrintedFacet {
  /// One of its points.
  vec3 anchor;
  vec3 normal{0};
  Box box{};
  LeanFit fit;
  bool isCurved = false;
};

/// Adds to the facets beside an optional line the lean that its control points imply.
void addOpenSeam(const Soup& soup, const Segment& seam, std::vector<PrintedFacet>& facets) {
  // In LDU, from the facet.
  constexpr float kReach = 0.05F;
  // 45 degrees between the two sides, and 2.5 between one of them and the facet.
  constexpr float kCurveCosine = 0.7F;
  constexpr float kInFacetCosine = 0.999F;
  const vec3& from = soup.points[seam.points[0]];
  const vec3& to = soup.points[seam.points[1]];
  const vec3 left = unitOrZero(glm::cross(to - from, soup.points[seam.points[2]] - from));
  const vec3 right = unitOrZero(glm::cross(soup.points[seam.points[3]] - from, to - from));
  if (!(glm::dot(left, right) > kCurveCosine)) return;
  const vec3 mean = unitOrZero(left + right);
  const vec3 middle = (from + to) * 0.5F;
  for (PrintedFacet& facet : facets) {
    const vec3 outside = glm::abs(middle - facet.box.center()) - facet.box.halfSize();
    if (largestComponent(outside) > kReach || std::abs(glm::dot(middle - facet.anchor, facet.normal)) > kReach)
      continue;
    if (std::max(std::abs(glm::dot(left, facet.normal)), std::abs(glm::dot(right, facet.normal))) < kInFacetCosine)
      continue;
    const vec3 lean = (glm::dot(mean, facet.normal) < 0 ? -mean : mean) - facet.normal;
    facet.fit.add(from, lean);
    facet.fit.add(to, lean);
  }
}

}  // namespace

void bendPrintedFacets(const Soup& soup, std::span<const std::uint32_t> facets, std::span<const BentCorner> bent,
                       std::span<const Segment* const> openSeams, std::vector<scene::PackedNormal>& packed) {
  const std::vector<Polygon>& polygons = soup.polygons;
  // By a facet's first polygon: 1 + an index into `printed`, for a facet of more than one colour.
  std::vector<std::uint32_t> numbers(polygons.size());
  std::vector<PrintedFacet> printed;
  for (std::uint32_t index = 0; index < polygons.size(); ++index) {
    const std::uint32_t first = facets[index];
    if (polygons[index].slot == polygons[first].slot || numbers[first] != 0) continue;
    const vec3& anchor = soup.points[polygons[first].corners[0]];
    printed.push_back({.anchor = anchor, .fit = LeanFit(anchor)});
    numbers[first] = static_cast<std::uint32_t>(printed.size());
  }
  if (printed.empty()) return;
  const auto forEachPolygon = [&](const auto& visit) {
    for (std::uint32_t index = 0; index < polygons.size(); ++index) {
      if (const std::uint32_t number = numbers[facets[index]]) visit(index, polygons[index], printed[number - 1]);
    }
  };
  const auto sideOf = [](const Polygon& polygon, const PrintedFacet& facet) {
    return glm::dot(polygon.normal, facet.normal) < 0 ? -1.0F : 1.0F;
  };

  forEachPolygon([&](std::uint32_t, const Polygon& polygon, PrintedFacet& facet) {
    facet.normal += polygon.normal * (polygon.area * sideOf(polygon, facet));
    for (const std::uint32_t corner : polygon.corners) facet.box.add(soup.points[corner]);
  });
  for (PrintedFacet& facet : printed) facet.normal = unitOrZero(facet.normal);
  for (const BentCorner& corner : bent) {
    const std::uint32_t number = numbers[facets[corner.corner / 4]];
    if (number == 0) continue;
    const Polygon& polygon = polygons[corner.corner / 4];
    PrintedFacet& facet = printed[number - 1];
    facet.fit.add(soup.points[polygon.corners[corner.corner % 4]],
                  corner.normal * sideOf(polygon, facet) - facet.normal);
  }
  constexpr std::size_t kMostSeamTests = 10'000'000;
  if (openSeams.size() * printed.size() < kMostSeamTests) {
    for (const Segment* seam : openSeams) addOpenSeam(soup, *seam, printed);
  }
  for (PrintedFacet& facet : printed) facet.isCurved = facet.fit.solve();

  forEachPolygon([&](std::uint32_t index, const Polygon& polygon, const PrintedFacet& facet) {
    for (std::size_t corner = 0; facet.isCurved && corner < polygon.size; ++corner) {
      const vec3 normal = unitOrZero(facet.normal + facet.fit.leanAt(soup.points[polygon.corners[corner]]));
      packed[std::size_t{index} * 4 + corner] = scene::packNormal(normal * sideOf(polygon, facet));
    }
  });
}

}  // namespace brickshot::mesh
