#include "mesh/round_curves.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <initializer_list>
#include <utility>

#include "mesh/bulges.hpp"

namespace brickshot::mesh {
namespace {

/// 16 sides become 64.
constexpr int kHalvings = 2;
constexpr std::uint32_t kUnsplit = ~0U;

/// Cuts each polygon to fit its halved sides.
class PolygonCutter {
 public:
  explicit PolygonCutter(Soup& soup) : soup_(soup) {}

  /// `middles` has the new point of each side, or kUnsplit.
  void cutAll(std::vector<scene::PackedNormal>& normals, const std::vector<std::uint32_t>& middles) {
    for (std::size_t index = 0; index < soup_.polygons.size(); ++index) {
      whole_ = &soup_.polygons[index];
      std::array<Corner, 4> corners{};
      std::array<Corner, 4> halves{};
      for (std::size_t at = 0; at < whole_->size; ++at) corners[at] = {whole_->corners[at], normals[4 * index + at]};
      for (std::size_t at = 0; at < whole_->size; ++at)
        halves[at] = {middles[4 * index + at], meanOf(corners[at], corners[(at + 1) % whole_->size])};

      const std::size_t first = polygons_.size();
      if (whole_->size == 4) {
        cutQuad(corners, halves);
      } else {
        cutTriangle({corners[0], corners[1], corners[2]}, {halves[0], halves[1], halves[2]});
      }
      for (std::size_t piece = first; piece < polygons_.size(); ++piece)
        polygons_[piece].area /= static_cast<float>(polygons_.size() - first);
    }
    soup_.polygons = std::move(polygons_);
    normals = std::move(normals_);
  }

 private:
  struct Corner {
    std::uint32_t point = kUnsplit;
    scene::PackedNormal normal = 0;

    [[nodiscard]] bool exists() const { return point != kUnsplit; }
  };

  static scene::PackedNormal meanOf(const Corner& a, const Corner& b) {
    if (a.normal == b.normal) return a.normal;
    const vec3 mean = unitOrZero(scene::unpackNormal(a.normal) + scene::unpackNormal(b.normal));
    return mean == vec3(0) ? a.normal : scene::packNormal(mean);
  }

  void add(std::initializer_list<Corner> corners) {
    Polygon& piece = polygons_.emplace_back(*whole_);
    piece.size = 0;
    for (const Corner& corner : corners) {
      assert(corner.exists());
      piece.corners[piece.size++] = corner.point;
      normals_.push_back(corner.normal);
    }
    if (piece.size == 4) return;
    piece.corners[3] = piece.corners[0];
    normals_.push_back(corners.begin()->normal);
  }

  /// Each of `halves` is the middle of the side that starts at the same place in `corners`.
  void cutTriangle(std::array<Corner, 3> corners, std::array<Corner, 3> halves) {
    const auto count = std::ranges::count_if(halves, &Corner::exists);
    if (count == 0) return add({corners[0], corners[1], corners[2]});
    while (count < 3 && (!halves[0].exists() || halves[2].exists())) {
      std::rotate(corners.begin(), corners.begin() + 1, corners.end());
      std::rotate(halves.begin(), halves.begin() + 1, halves.end());
    }
    const auto [a, b, c] = corners;
    const auto [ab, bc, ca] = halves;
    if (count == 3) {
      add({a, ab, ca});
      add({ab, b, bc});
      add({ca, bc, c});
      add({ab, bc, ca});
      return;
    }
    add({a, ab, c});
    if (count == 1) return add({ab, b, c});
    add({ab, b, bc});
    add({ab, bc, c});
  }

  void cutQuad(const std::array<Corner, 4>& corners, const std::array<Corner, 4>& halves) {
    const auto count = std::ranges::count_if(halves, &Corner::exists);
    const auto [a, b, c, d] = corners;
    const auto [ab, bc, cd, da] = halves;
    if (count == 0) return add({a, b, c, d});
    if (count == 4) return quarter(corners, halves);
    if (count == 2 && ab.exists() && cd.exists()) {
      add({a, ab, cd, d});
      add({ab, b, c, cd});
    } else if (count == 2 && bc.exists() && da.exists()) {
      add({a, b, bc, da});
      add({da, bc, c, d});
    } else {
      cutTriangle({a, b, c}, {ab, bc, {}});
      cutTriangle({c, d, a}, {cd, da, {}});
    }
  }

  /// The centre is that of a Coons patch.
  void quarter(const std::array<Corner, 4>& corners, const std::array<Corner, 4>& halves) {
    vec3 position(0);
    for (std::size_t at = 0; at < 4; ++at)
      position += soup_.points[halves[at].point] / 2.0F - soup_.points[corners[at].point] / 4.0F;
    const Corner center{static_cast<std::uint32_t>(soup_.points.size()), meanOf(halves[0], halves[2])};
    soup_.points.push_back(position);
    for (std::size_t at = 0; at < 4; ++at) {
      add({corners[at], halves[at], center, halves[(at + 3) % 4]});
    }
  }

  Soup& soup_;
  const Polygon* whole_ = nullptr;
  std::vector<Polygon> polygons_;
  std::vector<scene::PackedNormal> normals_;
};

/// Adds a point for each side that bulges, and returns them by side.
std::vector<std::uint32_t> addMiddles(Soup& soup, const Sides& sides, const std::vector<vec3>& bulges) {
  std::vector<std::uint32_t> middles(bulges.size(), kUnsplit);
  sides.forEach([&](std::span<const Sides::Use> uses) {
    if (bulges[uses[0].side] == vec3(0)) return;
    for (const Sides::Use& use : uses) middles[use.side] = static_cast<std::uint32_t>(soup.points.size());
    soup.points.push_back((soup.points[uses[0].from()] + soup.points[uses[0].to()]) / 2.0F + bulges[uses[0].side]);
  });
  return middles;
}

void halveLines(std::vector<Segment>& lines, const Sides& sides, const std::vector<std::uint32_t>& middles) {
  std::vector<Segment> halved;
  halved.reserve(2 * lines.size());
  for (Segment line : lines) {
    const std::span<const Sides::Use> uses = sides.between(line.points[0], line.points[1]);
    if (!uses.empty() && middles[uses[0].side] != kUnsplit) {
      halved.push_back(line);
      halved.back().points[1] = line.points[0] = middles[uses[0].side];
    }
    halved.push_back(line);
  }
  lines = std::move(halved);
}

/// The point across from a side, in the triangle that has the side, since a quad need not be flat.
std::uint32_t oppositeOf(const Soup& soup, std::uint32_t side) {
  constexpr std::array<std::size_t, 4> kInQuad{2, 0, 0, 2};
  const Polygon& polygon = soup.polygons[side / 4];
  return polygon.corners[polygon.size == 4 ? kInQuad[side % 4] : (side % 4 + 2) % 3];
}

/// Around the points from `firstNew` on, any side or diagonal within a curve may now be a silhouette, and so needs an
/// optional line whose control points are the corners beside it.
void renewOptionalLines(Soup& soup, const Sides& sides, const std::vector<scene::PackedNormal>& normals,
                        std::size_t firstNew, const std::function<std::uint32_t(std::uint32_t)>& edgeSlotOf) {
  const auto isNew = [&](const Polygon& polygon) {
    return std::ranges::max(std::span(polygon.corners).first(polygon.size)) >= firstNew;
  };
  const auto hasChanged = [&](std::span<const Sides::Use> uses) {
    return uses.size() == 2 && (isNew(soup.polygons[uses[0].side / 4]) || isNew(soup.polygons[uses[1].side / 4]));
  };
  std::vector<bool> hasLine(normals.size());
  for (const Segment& line : soup.lines) {
    const std::span<const Sides::Use> uses = sides.between(line.points[0], line.points[1]);
    if (!uses.empty()) hasLine[uses[0].side] = true;
  }
  for (Segment& line : soup.optionalLines) {
    const std::span<const Sides::Use> uses = sides.between(line.points[0], line.points[1]);
    if (!hasChanged(uses)) continue;
    hasLine[uses[0].side] = true;
    line.points[2] = oppositeOf(soup, uses[0].side);
    line.points[3] = oppositeOf(soup, uses[1].side);
  }
  sides.forEach([&](std::span<const Sides::Use> uses) {
    if (!hasChanged(uses) || hasLine[uses[0].side]) return;
    if (!isCurved(soup, uses[0].side / 4, normals) || !isCurved(soup, uses[1].side / 4, normals)) return;
    soup.optionalLines.push_back(
        {{uses[0].from(), uses[0].to(), oppositeOf(soup, uses[0].side), oppositeOf(soup, uses[1].side)},
         edgeSlotOf(soup.polygons[uses[0].side / 4].slot)});
  });
  for (std::size_t index = 0; index < soup.polygons.size(); ++index) {
    const Polygon& polygon = soup.polygons[index];
    const auto [a, b, c, d] = polygon.corners;
    if (polygon.size == 4 && isNew(polygon) && isCurved(soup, index, normals))
      soup.optionalLines.push_back({{a, c, b, d}, edgeSlotOf(polygon.slot)});
  }
}

}  // namespace

void roundCurves(Soup& soup, std::vector<scene::PackedNormal>& normals,
                 const std::function<std::uint32_t(std::uint32_t)>& edgeSlotOf) {
  assert(normals.size() == 4 * soup.polygons.size());
  if (soup.optionalLines.empty()) return;
  const std::size_t firstNew = soup.points.size();
  Sides sides(soup.polygons);
  for (int halving = 0; halving < kHalvings; ++halving) {
    const std::size_t before = soup.points.size();
    const std::vector<std::uint32_t> middles = addMiddles(soup, sides, bulgesOf(soup, sides, normals));
    if (soup.points.size() == before) break;
    halveLines(soup.lines, sides, middles);
    halveLines(soup.optionalLines, sides, middles);
    PolygonCutter(soup).cutAll(normals, middles);
    sides = Sides(soup.polygons);
  }
  if (soup.points.size() > firstNew) renewOptionalLines(soup, sides, normals, firstNew, edgeSlotOf);
}

}  // namespace brickshot::mesh
