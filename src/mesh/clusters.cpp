#include <algorithm>
#include <cmath>
#include <span>

#include "mesh/point_bounds.hpp"
#include "mesh/soup.hpp"
#include "mesh/spatial_order.hpp"
#include "support/simd4.hpp"

namespace brickshot::mesh {
namespace {

/// Calls `visit` for each key in use, with the indices that have it in rising order. `keys` are below `keyCount`.
template <class Visit>
void forEachKey(const std::vector<std::uint32_t>& keys, std::size_t keyCount, const Visit& visit) {
  std::vector<std::uint32_t> ends(keyCount + 1);
  for (const std::uint32_t key : keys) ++ends[key + 1];
  for (std::size_t key = 0; key < keyCount; ++key) ends[key + 1] += ends[key];
  std::vector<std::uint32_t> sorted(keys.size());
  for (std::uint32_t index = 0; index < keys.size(); ++index) sorted[ends[keys[index]]++] = index;
  for (std::uint32_t key = 0, begin = 0; key < keyCount; begin = ends[key++]) {
    if (ends[key] > begin) visit(key, std::span(sorted).subspan(begin, ends[key] - begin));
  }
}

/// Copies points into the lanes of blocks, and bounds them.
class PointGatherer {
 public:
  explicit PointGatherer(const std::vector<vec3>& points) : points_(points) {}

  /// `indexOf` gives the point for a lane.
  template <class IndexOf>
  [[gnu::always_inline]] void gather(scene::PointLanes& lanes, const IndexOf& indexOf) {
    for (std::size_t first = 0; first < scene::kBlockSize; first += 4) {
      const std::array<Float4, 4> four{take(indexOf(first)), take(indexOf(first + 1)), take(indexOf(first + 2)),
                                       take(indexOf(first + 3))};
      const std::array<Float4, 4> axes = transposed(four);
      storeFloat4(axes[0], &lanes.x[first]);
      storeFloat4(axes[1], &lanes.y[first]);
      storeFloat4(axes[2], &lanes.z[first]);
    }
  }
  [[nodiscard]] Box box() const { return bounds_.box(); }

 private:
  [[gnu::always_inline]] Float4 take(std::uint32_t index) {
    const Float4 own = widened(points_[index]);
    bounds_.add(own);
    return own;
  }

  std::span<const vec3> points_;
  PointBounds bounds_;
};

void setBox(scene::BoxBlock& block, std::size_t lane, const Box& box, bool holdsLines) {
  block.center.set(lane, box.center());
  block.halfSize.set(lane, box.halfSize());
  block.holdLines |= (holdsLines ? 1U : 0U) << lane;
}

class Packer {
 public:
  Packer(const Soup& soup, const std::vector<scene::PackedNormal>& normals, scene::Mesh& mesh)
      : soup_(soup), normals_(normals), mesh_(mesh) {}

  void pack() {
    packPolygons();
    packLines();
    for (std::uint32_t index = 0; index < mesh_.nestedInstances.size(); ++index) addNestedInstance(index);
    mesh_.boxes.resize((boxes_.size() + scene::kBlockSize - 1) / scene::kBlockSize);
    for (std::size_t index = 0; index < boxes_.size(); ++index) {
      mesh_.box.add(boxes_[index]);
      const bool holdsLines = mesh_.clusters[index].kind != scene::Cluster::Kind::Triangles;
      setBox(mesh_.boxes[index / scene::kBlockSize], index % scene::kBlockSize, boxes_[index], holdsLines);
    }
    if (!boxes_.empty()) setBox(mesh_.wholeBox, 0, mesh_.box, true);
  }

 private:
  /// Files are written region by region, so blocks in a row are near each other. One that is not starts a new cluster.
  void addBlock(scene::Cluster cluster, const Box& box, bool continues) {
    if (continues && mesh_.clusters.back().count < scene::kLargestCluster) {
      const auto girth = [](const Box& of) { return glm::dot(of.halfSize(), vec3(1)); };
      Box joined = boxes_.back();
      joined.add(box);
      if (mesh_.clusters.back().count < 3 * scene::kBlockSize || girth(joined) <= 1.5F * girth(boxes_.back())) {
        boxes_.back() = joined;
        mesh_.clusters.back().count += cluster.count;
        return;
      }
    }
    mesh_.clusters.push_back(cluster);
    boxes_.push_back(box);
  }

  void packPolygons() {
    constexpr std::uint32_t kCullKinds = 3;
    std::vector<std::uint32_t> keys(soup_.polygons.size());
    std::size_t triangles = 0;
    double area = 0;
    for (auto key = keys.begin(); const Polygon& polygon : soup_.polygons) {
      *key++ = polygon.slot * kCullKinds + static_cast<std::uint32_t>(polygon.cull);
      triangles += polygon.size - 2U;
      area += polygon.area;
    }
    mesh_.area = area;
    mesh_.triangles.reserve(triangles / scene::kBlockSize + mesh_.slots.size() + kCullKinds);
    std::vector<std::uint32_t> room(triangles + 1);
    forEachKey(keys, mesh_.slots.size() * kCullKinds, [&](std::uint32_t key, std::span<const std::uint32_t> polygons) {
      const std::vector<std::uint32_t> regrouped = regroupedIfScattered(soup_, polygons);
      if (!regrouped.empty()) polygons = regrouped;
      std::size_t count = 0;
      for (const std::uint32_t index : polygons) {
        // Without a branch: the next polygon overwrites a triangle's second half.
        room[count] = index * 2;
        room[count + 1] = index * 2 + 1;
        count += soup_.polygons[index].size - 2U;
      }
      const std::span halves(room.data(), count);
      for (std::size_t start = 0; start < halves.size(); start += scene::kBlockSize) {
        const auto some = halves.subspan(start, std::min(scene::kBlockSize, halves.size() - start));
        const scene::Cluster cluster{scene::Cluster::Kind::Triangles, static_cast<scene::Cull>(key % kCullKinds),
                                     static_cast<std::uint16_t>(some.size()), key / kCullKinds,
                                     static_cast<std::uint32_t>(mesh_.triangles.size())};
        addBlock(cluster, addTriangles(some), start > 0);
      }
    });
  }

  /// Each of `halves` is twice a polygon's index, plus one for the second triangle of a quad. Returns their box.
  Box addTriangles(std::span<const std::uint32_t> halves) {
    scene::TriangleBlock& block = mesh_.triangles.emplace_back();
    std::array<scene::Lanes<std::uint32_t>, 3> points;
    for (std::size_t lane = 0; lane < scene::kBlockSize; ++lane) {
      const std::uint32_t half = halves[std::min(lane, halves.size() - 1)];
      const Polygon& polygon = soup_.polygons[half / 2];
      for (std::size_t corner = 0; corner < 3; ++corner) {
        const std::size_t source = (std::size_t{half} * 2 + corner) % 4;
        points[corner][lane] = polygon.corners[source];
        block.normals[corner][lane] = normals_[std::size_t{half} / 2 * 4 + source];
      }
      block.normals[2][lane] |= polygon.size == 4 ? scene::kDiagonalBit : 0;
      block.faces[lane] = static_cast<std::int32_t>(polygon.face);
    }
    PointGatherer gatherer(soup_.points);
    for (std::size_t corner = 0; corner < 3; ++corner)
      gatherer.gather(block.corners[corner], [&](std::size_t lane) { return points[corner][lane]; });
    return gatherer.box();
  }

  void packLines() {
    std::vector<std::uint8_t> isCorner(soup_.points.size());
    for (const Polygon& polygon : soup_.polygons) {
      for (const std::uint32_t corner : polygon.corners) isCorner[corner] = 1;
    }
    mesh_.lines.reserve((soup_.lines.size() + 2 * soup_.optionalLines.size()) / scene::kBlockSize +
                        2 * mesh_.slots.size());
    std::vector<std::uint32_t> keys(soup_.lines.size());
    double length = 0;
    for (auto key = keys.begin(); const Segment& line : soup_.lines) {
      *key++ = line.slot * 2 + (isCorner[line.points[0]] | isCorner[line.points[1]]);
      length += glm::distance(soup_.points[line.points[0]], soup_.points[line.points[1]]);
    }
    mesh_.lineLength = length;
    forEachKey(keys, mesh_.slots.size() * 2, [&](std::uint32_t key, std::span<const std::uint32_t> indices) {
      addLines(key % 2 == 1 ? scene::Cluster::Kind::EdgeLines : scene::Cluster::Kind::LooseLines, key / 2, soup_.lines,
               indices);
    });
    keys.resize(soup_.optionalLines.size());
    std::ranges::transform(soup_.optionalLines, keys.begin(), &Segment::slot);
    forEachKey(keys, mesh_.slots.size(), [&](std::uint32_t slot, std::span<const std::uint32_t> indices) {
      addLines(scene::Cluster::Kind::OptionalLines, slot, soup_.optionalLines, indices);
    });
  }

  void addLines(scene::Cluster::Kind kind, std::uint32_t slot, const std::vector<Segment>& lines,
                std::span<const std::uint32_t> indices) {
    for (std::size_t start = 0; start < indices.size(); start += scene::kBlockSize) {
      const std::size_t count = std::min(scene::kBlockSize, indices.size() - start);
      scene::Lanes<const Segment*> own;
      for (std::size_t lane = 0; lane < scene::kBlockSize; ++lane)
        own[lane] = &lines[indices[start + std::min(lane, count - 1)]];
      const auto addPoints = [&](std::size_t firstPoint) {
        scene::LineBlock& block = mesh_.lines.emplace_back();
        PointGatherer gatherer(soup_.points);
        for (std::size_t end = 0; end < 2; ++end)
          gatherer.gather(block.ends[end], [&](std::size_t lane) { return own[lane]->points[firstPoint + end]; });
        return gatherer.box();
      };
      const scene::Cluster cluster{kind, scene::Cull::Never, static_cast<std::uint16_t>(count), slot,
                                   static_cast<std::uint32_t>(mesh_.lines.size())};
      addBlock(cluster, addPoints(0), start > 0);
      if (kind != scene::Cluster::Kind::OptionalLines) continue;
      addPoints(2);
      turnControlsIntoPlanes(mesh_.lines[cluster.first], mesh_.lines.back());
    }
  }

  static void turnControlsIntoPlanes(const scene::LineBlock& lines, scene::LineBlock& controls) {
    for (scene::PointLanes& control : controls.ends) {
      for (std::size_t lane = 0; lane < scene::kBlockSize; ++lane) {
        const vec3 from = lines.ends[0].at(lane);
        const vec3 normal = glm::cross(lines.ends[1].at(lane) - from, control.at(lane) - from);
        // The largest component serves as the length, and cannot overflow.
        control.set(lane, normal / std::max(largestComponent(glm::abs(normal)), 1e-30F));
      }
    }
  }

  void addNestedInstance(std::uint32_t index) {
    const scene::NestedInstance& nested = mesh_.nestedInstances[index];
    const scene::Mesh& inner = *nested.mesh;
    vec3 half = inner.box.halfSize();
    if (nested.lettered) half.x += 2 * std::abs(inner.box.center().x);
    const vec3 center = nested.linear * inner.box.center() + nested.offset;
    half = absolute(nested.linear) * half;
    addBlock({scene::Cluster::Kind::NestedInstance, nested.cull, 1, 0, index}, {center - half, center + half}, false);
    mesh_.area += inner.area;
    mesh_.lineLength += inner.lineLength;
  }

  const Soup& soup_;
  const std::vector<scene::PackedNormal>& normals_;
  scene::Mesh& mesh_;
  /// By cluster.
  std::vector<Box> boxes_;
};

}  // namespace

void packClusters(const Soup& soup, const std::vector<scene::PackedNormal>& normals, scene::Mesh& mesh) {
  Packer(soup, normals, mesh).pack();
}

}  // namespace brickshot::mesh
