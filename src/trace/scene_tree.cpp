#include "trace/scene_tree.hpp"

#include <cmath>
#include <unordered_map>
#include <utility>

#include "scene/extent.hpp"
#include "support/parallel.hpp"

namespace brickshot::trace {
namespace {

constexpr std::size_t kMeshesWorthThreads = 12;
/// What is squashed flat gets this share of its thickness back, so that rays can be taken into its space.
constexpr double kLeastThickness = 1e-3;

void addTriangles(std::vector<Triangle>& triangles, const scene::Mesh& mesh, const scene::Cluster& cluster) {
  for (std::size_t item = 0; item < cluster.count; ++item) {
    const scene::TriangleBlock& block = mesh.triangles[cluster.first + item / scene::kBlockSize];
    const std::size_t lane = item % scene::kBlockSize;
    triangles.push_back({{block.corners[0].at(lane), block.corners[1].at(lane), block.corners[2].at(lane)},
                         {block.normals[0][lane], block.normals[1][lane], block.normals[2][lane]},
                         cluster.slot,
                         cluster.cull == scene::Cull::Never});
  }
}

/// Adds nothing for what is squashed to a line.
void addLink(std::vector<Link>& links, const Tree& tree, Affine outerFromInner, const std::uint32_t* slots,
             bool inverted) {
  dmat3& linear = outerFromInner.linear;
  if (orientation(linear) == 0) {
    // The cofactors of a flattening matrix take the lost direction to the plane's normal, and all others to nothing.
    const dmat3 cofactors = glm::transpose(adjugate(linear));
    if (squareNorm(cofactors) > 0) linear += cofactors * (kLeastThickness / std::sqrt(squareNorm(cofactors)));
  }
  const dmat3 inverse = adjugate(linear) / glm::determinant(linear);
  // A bound on the largest eigenvalue (Gershgorin), which is exact for a rotation.
  const double stretch = std::sqrt(largestComponent(absolute(glm::transpose(inverse) * inverse) * dvec3(1)));
  constexpr double kMostStretch = 1e9;
  if (!(stretch < kMostStretch)) return;
  links.push_back({inverse, outerFromInner.offset, &tree, slots, linear, static_cast<float>(stretch), inverted});
}

}  // namespace

SceneTree::SceneTree(const scene::Scene& scene, const std::function<bool()>& cancelled) {
  const WideBox box = scene::boundsOf(scene.instances);
  origin_ = box.center();
  bounds_ = {box.low - origin_, box.high - origin_};

  // Those that hold others come last, since they need the others' boxes.
  std::array<std::vector<const scene::Mesh*>, 2> rounds;
  std::unordered_map<const scene::Mesh*, std::size_t> places;
  const auto isNew = [&](const scene::Mesh* mesh) {
    if (!places.try_emplace(mesh, places.size()).second) return false;
    rounds[mesh->nestedInstances.empty() ? 0 : 1].push_back(mesh);
    return true;
  };
  for (const scene::Instance& instance : scene.instances) {
    if (!isNew(instance.mesh)) continue;
    for (const scene::NestedInstance& nested : instance.mesh->nestedInstances) isNew(nested.mesh);
  }
  meshes_.resize(places.size());
  const auto treeOf = [&](const scene::Mesh* mesh) -> Tree& { return meshes_[places.at(mesh)]; };

  for (const std::vector<const scene::Mesh*>& round : rounds) {
    parallelFor(round.size(), places.size() >= kMeshesWorthThreads, [&](std::size_t index) {
      throwIfCancelled(cancelled);
      const scene::Mesh& mesh = *round[index];
      std::vector<Triangle> triangles;
      for (const scene::Cluster& cluster : mesh.clusters) {
        if (cluster.kind == scene::Cluster::Kind::Triangles) addTriangles(triangles, mesh, cluster);
      }
      std::vector<Link> links;
      for (const scene::NestedInstance& nested : mesh.nestedInstances) {
        dmat3 linear(nested.linear);
        if (nested.lettered && nested.mirrored) linear[0] = -linear[0];
        addLink(links, treeOf(nested.mesh), {linear, nested.offset}, &mesh.nestedSlots[nested.firstSlot],
                nested.inverted);
      }
      treeOf(&mesh) = Tree(triangles, std::move(links));
    });
  }

  std::vector<Link> links;
  links.reserve(scene.instances.size());
  for (const scene::Instance& instance : scene.instances) {
    addLink(links, treeOf(instance.mesh), {instance.worldFromMesh.linear, instance.worldFromMesh.offset - origin_},
            scene.paintOfSlot.data() + instance.firstSlot, instance.inverted);
  }
  top_ = Tree({}, std::move(links));
}

}  // namespace brickshot::trace
