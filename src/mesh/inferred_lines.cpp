#include <algorithm>
#include <tuple>

#include "mesh/soup.hpp"

namespace brickshot::mesh {
namespace {

/// 40 degrees: the sides of a 16-sided cylinder are well within it, and a chamfer is not.
constexpr float kSharpestCurveCosine = 0.766F;
/// A quarter of a degree.
constexpr float kFlatCosine = 0.99999F;

/// Something that runs between two points.
struct EdgeUse {
  enum class Kind : std::uint8_t { Line, BareOptionalLine, Side };
  std::uint32_t low;
  std::uint32_t high;
  Kind kind;
  /// A bare line's slot, or four times a polygon's index plus the corner at which the side starts.
  std::uint32_t item;

  [[nodiscard]] auto order() const { return std::tie(low, high, kind, item); }
};

bool isBare(const Segment& line) {
  return line.points[2] == line.points[0] && line.points[3] == line.points[1];
}

std::vector<EdgeUse> sortedEdgeUses(const Soup& soup) {
  using enum EdgeUse::Kind;
  std::vector<EdgeUse> uses;
  const auto add = [&uses](std::uint32_t from, std::uint32_t to, EdgeUse::Kind kind, std::uint32_t item) {
    uses.push_back({std::min(from, to), std::max(from, to), kind, item});
  };
  for (const Segment& line : soup.lines) add(line.points[0], line.points[1], Line, 0);
  for (const Segment& line : soup.optionalLines)
    add(line.points[0], line.points[1], isBare(line) ? BareOptionalLine : Line, line.slot);
  for (std::uint32_t index = 0; index < soup.polygons.size(); ++index) {
    const Polygon& polygon = soup.polygons[index];
    for (std::uint32_t corner = 0; corner < polygon.size; ++corner)
      add(polygon.corners[corner], polygon.corners[(corner + 1) % polygon.size], Side, index * 4 + corner);
  }
  std::ranges::sort(uses, [](const EdgeUse& a, const EdgeUse& b) { return a.order() < b.order(); });
  return uses;
}

}  // namespace

void inferOptionalLines(Soup& soup, const std::function<std::uint32_t(std::uint32_t)>& edgeSlotOf) {
  using enum EdgeUse::Kind;
  const std::vector<EdgeUse> uses = sortedEdgeUses(soup);
  std::erase_if(soup.optionalLines, isBare);
  for (std::size_t begin = 0, end = 0; begin < uses.size(); begin = end) {
    const EdgeUse& first = uses[begin];
    while (end < uses.size() && uses[end].low == first.low && uses[end].high == first.high) ++end;
    if (first.kind == Line || end - begin < 2 || uses[end - 2].kind != Side) continue;
    const auto polygonOf = [&](const EdgeUse& side) -> const Polygon& { return soup.polygons[side.item / 4]; };
    const auto cornerOf = [&](const EdgeUse& side, std::uint32_t step) {
      return polygonOf(side).corners[(side.item % 4 + step) % polygonOf(side).size];
    };
    const EdgeUse& left = uses[end - 2];
    const EdgeUse& right = uses[end - 1];
    // Neighbours that are wound alike run along their edge in opposite directions.
    const float sign = cornerOf(left, 0) == cornerOf(right, 0) ? -1 : 1;
    const float cosine = sign * glm::dot(polygonOf(left).normal, polygonOf(right).normal);
    const bool isCurve = (polygonOf(left).lacksOptionalLines || polygonOf(right).lacksOptionalLines) &&
                         cosine > kSharpestCurveCosine && cosine < kFlatCosine;
    if (first.kind != BareOptionalLine && !isCurve) continue;
    soup.optionalLines.push_back({{first.low, first.high, cornerOf(left, 2), cornerOf(right, 2)},
                                  first.kind == BareOptionalLine ? first.item : edgeSlotOf(polygonOf(left).slot)});
  }
}

}  // namespace brickshot::mesh
