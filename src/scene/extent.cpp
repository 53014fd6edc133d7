#include "scene/extent.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <mutex>
#include <vector>

#include "support/parallel.hpp"
#include "support/simd4.hpp"

namespace brickshot::scene {
namespace {

/// A measure is a convex function of position that can be carried into a placed mesh's own space.
struct DotMeasure {
  dvec3 direction;
  double offset;

  [[nodiscard]] DotMeasure inside(const Affine& placement) const {
    return {direction * placement.linear, at(placement.offset)};
  }
  [[nodiscard]] double at(const dvec3& point) const { return glm::dot(direction, point) + offset; }
  [[nodiscard]] double bound(const dvec3& center, const dvec3& half) const {
    return at(center) + glm::dot(dvec3(std::abs(direction.x), std::abs(direction.y), std::abs(direction.z)), half);
  }
  /// A quick test in single precision. The points lie within `reach` of the origin along each axis.
  [[nodiscard]] bool mayExceed(const PointLanes& points, double reach, double best) const {
    // Eight roundings of a float, where there are four.
    constexpr double kRounding = 5e-7;
    const double slack = kRounding * reach * (std::abs(direction.x) + std::abs(direction.y) + std::abs(direction.z));
    const vec3 rounded(direction);
    const auto dots = [&](std::size_t lane) {
      return loadFloat4(&points.x[lane]) * rounded.x + loadFloat4(&points.y[lane]) * rounded.y +
             loadFloat4(&points.z[lane]) * rounded.z;
    };
    const Float4 highest = max4(dots(0), dots(4));
    return !(std::max(std::max(highest[0], highest[1]), std::max(highest[2], highest[3])) + slack + offset <= best);
  }
};

struct DistanceMeasure {
  Affine fromCenter;

  [[nodiscard]] DistanceMeasure inside(const Affine& placement) const { return {fromCenter * placement}; }
  [[nodiscard]] double at(const dvec3& point) const { return glm::length(fromCenter(point)); }
  [[nodiscard]] double bound(const dvec3& center, const dvec3& half) const {
    return glm::length(glm::abs(fromCenter(center)) + absolute(fromCenter.linear) * half);
  }
  [[nodiscard]] static bool mayExceed(const PointLanes& /*points*/, double /*reach*/, double /*best*/) { return true; }
};

/// Branch and bound: visits the item with the highest bound, and then those whose bound still beats the best.
template <class Visit>
void visitPromising(std::span<const double> bounds, const double& best, const Visit& visit) {
  if (bounds.empty()) return;
  const auto first = static_cast<std::size_t>(std::ranges::max_element(bounds) - bounds.begin());
  if (bounds[first] <= best) return;
  visit(first);
  for (std::size_t index = 0; index < bounds.size() && bounds[first] > best; ++index) {
    if (bounds[index] > best && index != first) visit(index);
  }
}

template <class Measure>
void measureMesh(const Mesh& mesh, const Measure measure, double& best) {
  const double reach = reachOf(mesh.box);
  const auto measureAll = [&](const auto& pointLanes) {
    for (const PointLanes& points : pointLanes) {
      if (!measure.mayExceed(points, reach, best)) continue;
      for (std::size_t lane = 0; lane < kBlockSize; ++lane) best = std::max(best, measure.at(points.at(lane)));
    }
  };
  std::vector<double> bounds(mesh.boxes.size() * kBlockSize);
  for (std::size_t block = 0; block < mesh.boxes.size(); ++block) {
    const BoxBlock& boxes = mesh.boxes[block];
    for (std::size_t lane = 0; lane < kBlockSize; ++lane)
      bounds[block * kBlockSize + lane] = measure.bound(boxes.center.at(lane), boxes.halfSize.at(lane));
  }
  visitPromising(std::span(bounds).first(mesh.clusters.size()), best, [&](std::size_t index) {
    const Cluster& cluster = mesh.clusters[index];
    if (cluster.kind == Cluster::Kind::NestedInstance) {
      const NestedInstance& nested = mesh.nestedInstances[cluster.first];
      assert(nested.mesh->nestedInstances.empty());
      measureMesh(*nested.mesh, measure.inside({nested.linear, nested.offset}), best);
      return;
    }
    for (std::size_t block = 0; block < cluster.blocks(); ++block) {
      if (cluster.kind == Cluster::Kind::Triangles) {
        measureAll(mesh.triangles[cluster.first + block].corners);
      } else {
        measureAll(mesh.lines[cluster.first + block * (cluster.kind == Cluster::Kind::OptionalLines ? 2 : 1)].ends);
      }
    }
  });
}

template <class Measure>
double largestMeasure(std::span<const Instance> instances, const Measure& measure) {
  double largest = -kInfinity;
  std::mutex mutex;
  // Each stretch is searched alone. If they shared the best so far, rounding would let their order show.
  parallelForChunks(instances.size(), [&](std::size_t begin, std::size_t end) {
    const std::span<const Instance> own = instances.subspan(begin, end - begin);
    std::vector<double> bounds;
    bounds.reserve(own.size());
    for (const Instance& instance : own) {
      const Box& box = instance.mesh->box;
      bounds.push_back(measure.inside(instance.worldFromMesh).bound(box.center(), box.halfSize()));
    }
    double best = -kInfinity;
    visitPromising(bounds, best, [&](std::size_t index) {
      measureMesh(*own[index].mesh, measure.inside(own[index].worldFromMesh), best);
    });
    const std::lock_guard lock(mutex);
    largest = std::max(largest, best);
  });
  return largest;
}

}  // namespace

double extentAlong(std::span<const Instance> instances, const dvec3& direction, const dvec3& origin) {
  return largestMeasure(instances, DotMeasure{direction, -glm::dot(direction, origin)});
}

WideBox boundsOf(std::span<const Instance> instances) {
  WideBox box;
  const dmat3 axes(1);
  for (int axis = 0; axis < 3 && !instances.empty(); ++axis) {
    box.low[axis] = 0 - extentAlong(instances, -axes[axis], dvec3(0));
    box.high[axis] = extentAlong(instances, axes[axis], dvec3(0));
  }
  return box;
}

double radiusAround(std::span<const Instance> instances, const dvec3& center) {
  return largestMeasure(instances, DistanceMeasure{{dmat3(1), -center}});
}

}  // namespace brickshot::scene
