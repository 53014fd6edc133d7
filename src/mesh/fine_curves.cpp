#include "mesh/fine_curves.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace brickshot::mesh {
namespace {

/// Calls `visit` with the ends of each polygon's sides and of each line.
template <class Visit>
void forEachSide(const Soup& soup, const std::vector<std::uint32_t>& welded, std::uint32_t firstPoint,
                 const Visit& visit) {
  const auto side = [&](std::uint32_t a, std::uint32_t b) {
    visit(std::min(welded[firstPoint + a], welded[firstPoint + b]),
          std::max(welded[firstPoint + a], welded[firstPoint + b]));
  };
  for (const Polygon& polygon : soup.polygons) {
    for (std::size_t corner = 0; corner < polygon.size; ++corner)
      side(polygon.corners[corner], polygon.corners[(corner + 1) % polygon.size]);
  }
  for (const std::vector<Segment>* lines : {&soup.lines, &soup.optionalLines}) {
    for (const Segment& line : *lines) side(line.points[0], line.points[1]);
  }
}

}  // namespace

std::vector<Chord> replacedChords(const Soup& plain, const Soup& fine) {
  std::vector<vec3> points = plain.points;
  points.insert(points.end(), fine.points.begin(), fine.points.end());
  const std::vector<std::uint32_t> welded = weldedIndices(points);
  std::set<std::pair<std::uint32_t, std::uint32_t>> seen;
  forEachSide(fine, welded, static_cast<std::uint32_t>(plain.points.size()),
              [&](std::uint32_t a, std::uint32_t b) { seen.emplace(a, b); });
  std::vector<Chord> chords;
  forEachSide(plain, welded, 0, [&](std::uint32_t a, std::uint32_t b) {
    if (a != b && seen.emplace(a, b).second) chords.push_back({points[a], points[b]});
  });
  return chords;
}

std::vector<bool> pinnedCurves(const Soup& fixed, const std::vector<std::vector<Chord>>& curves) {
  std::vector<vec3> points = fixed.points;
  std::vector<std::size_t> firstEnds;
  for (const std::vector<Chord>& chords : curves) {
    firstEnds.push_back(points.size());
    for (const Chord& chord : chords) points.insert(points.end(), chord.begin(), chord.end());
  }
  firstEnds.push_back(points.size());
  const std::vector<std::uint32_t> welded = weldedIndices(points);
  // For each point, the chords that end there: their curve and their other end.
  std::multimap<std::uint32_t, std::pair<std::size_t, std::uint32_t>> chordsAt;
  for (std::size_t curve = 0; curve < curves.size(); ++curve) {
    for (std::size_t end = firstEnds[curve]; end < firstEnds[curve + 1]; end += 2) {
      chordsAt.insert({welded[end], {curve, welded[end + 1]}});
      chordsAt.insert({welded[end + 1], {curve, welded[end]}});
    }
  }

  std::vector<bool> touched(points.size());
  std::vector<std::uint32_t> pending;
  const auto touch = [&](std::uint32_t point) {
    if (!touched[point]) pending.push_back(point);
    touched[point] = true;
  };
  forEachSide(fixed, welded, 0, [&](std::uint32_t a, std::uint32_t b) {
    touch(a);
    touch(b);
  });
  std::vector<bool> pinned(curves.size());
  while (!pending.empty()) {
    const auto [first, last] = chordsAt.equal_range(pending.back());
    pending.pop_back();
    for (auto chord = first; chord != last; ++chord) {
      const auto [curve, otherEnd] = chord->second;
      if (pinned[curve] || !touched[otherEnd]) continue;
      pinned[curve] = true;
      for (std::size_t end = firstEnds[curve]; end < firstEnds[curve + 1]; ++end) touch(welded[end]);
    }
  }
  return pinned;
}

}  // namespace brickshot::mesh
