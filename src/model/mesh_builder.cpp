#include "model/mesh_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <set>

#include "support/parallel.hpp"

namespace brickshot::model {
namespace {

/// About a millisecond's work.
constexpr std::uint64_t kElementsWorthThreads = 10'000;
/// For Curves::Round. The larger a model, the smaller it shows each curve, while fine ones triple the time to load it.
constexpr std::uint64_t kMostElementsToRound = 50'000;
constexpr std::uint64_t kMostElementsToRefine = 150'000;

std::uint64_t memoryOf(const mesh::ColoredMesh& mesh) {
  const auto bytes = [](const auto& items) { return items.capacity() * sizeof(items.front()); };
  std::uint64_t total = sizeof(mesh::ColoredMesh) + bytes(mesh.clusters) + bytes(mesh.boxes) + bytes(mesh.triangles) +
                        bytes(mesh.lines) + bytes(mesh.nestedInstances) + bytes(mesh.slots) + bytes(mesh.colors);
  std::set<const Texture*> textures;
  for (const scene::Projector& projector : mesh.projectors)
    total += sizeof(scene::Projector) +
             (textures.insert(projector.texture.get()).second ? projector.texture->memoryBytes() : 0);
  return total;
}

std::uint64_t elementsOf(const Node& node, std::span<const mesh::LooseCommand> commands) {
  std::uint64_t elements = 0;
  for (const mesh::LooseCommand& command : commands)
    elements += node.meshElementsOf(node.file->commands[command.index]);
  return elements;
}

class MeshBuilder {
 public:
  MeshBuilder(const Graph& graph, Cache& cache, const LoadOptions& options, mesh::Rounding rounding)
      : cache_(cache), options_(options), rounding_(rounding), wholes_(graph.nodes.size()) {}

  std::shared_ptr<const mesh::ColoredMesh> whole(const Node& node, mesh::Detail detail) {
    if (!node.holdsFineCurves) detail = mesh::Detail::Fine;
    Whole& whole = wholes_[node.index][static_cast<std::size_t>(detail)];
    const std::lock_guard lock(whole.mutex);
    if (!whole.mesh) whole.mesh = node.fromLibraryAlone ? shared(node, detail) : build(node, detail);
    return whole.mesh;
  }

  std::shared_ptr<const mesh::ColoredMesh> loose(const Node& node, const NodePlan& plan, std::size_t index,
                                                 mesh::Detail detail) {
    // Slits are looked for within a mesh, so none would be found between one step's curve and another's polygons.
    if (plan.loose.size() > 1) detail = mesh::Detail::Plain;
    return std::make_shared<mesh::ColoredMesh>(
        mesh::flattenCommands(node, plan.loose[index], detail, sharedSource_, rounding_));
  }

 private:
  struct Whole {
    std::mutex mutex;
    std::shared_ptr<const mesh::ColoredMesh> mesh;
  };

  std::shared_ptr<const mesh::ColoredMesh> shared(const Node& node, mesh::Detail detail) {
    std::string key =
        fmt::format("mesh:{}{}{}{}:{}", static_cast<int>(options_.studs), static_cast<int>(options_.curves),
                    static_cast<int>(detail), static_cast<int>(rounding_), node.file->name);
    if (auto known = cache_.find<mesh::ColoredMesh>(key)) return known;
    std::shared_ptr<const mesh::ColoredMesh> mesh = build(node, detail);
    // A batch draws most parts once. Keeping them would push out the subparts and textures that it does use again.
    if (node.index == 0 && !cache_.mark("seen " + key)) return mesh;
    return cache_.insert(std::move(key), mesh, memoryOf(*mesh));
  }

  std::shared_ptr<const mesh::ColoredMesh> build(const Node& node, mesh::Detail detail) {
    return std::make_shared<mesh::ColoredMesh>(
        mesh::flattenNode(node, detail, node.isSharedMesh ? mesh::SharedMeshSource() : sharedSource_, rounding_));
  }

  Cache& cache_;
  const LoadOptions& options_;
  mesh::Rounding rounding_;
  /// By node and detail.
  std::vector<std::array<Whole, 2>> wholes_;
  mesh::SharedMeshSource sharedSource_ = [this](const Node& node, mesh::Detail detail) { return whole(node, detail); };
};

}  // namespace

NodeMeshes buildMeshes(const Graph& graph, const std::vector<NodePlan>& plans, Cache& cache, const LoadOptions& options,
                       const std::function<void()>& chore) {
  struct Job {
    const Node* node;
    std::size_t index;
    std::uint64_t size;
  };
  NodeMeshes meshes(graph.nodes.size());
  std::vector<Job> jobs;
  std::uint64_t total = 0;
  for (const Node& node : graph.nodes) {
    const NodePlan& plan = plans[node.index];
    meshes[node.index].resize(plan.isOneMesh ? 1 : plan.loose.size());
    for (std::size_t index = 0; index < meshes[node.index].size(); ++index) {
      jobs.push_back({&node, index, plan.isOneMesh ? node.meshElements : elementsOf(node, plan.loose[index])});
      total += jobs.back().size;
    }
  }
  // The largest first, so that no thread is left alone with one at the end (Graham's rule, 1969).
  std::ranges::stable_sort(jobs, std::greater(), &Job::size);
  const bool rounds = options.curves == Curves::Round && total <= kMostElementsToRound;
  const bool refines = options.curves != Curves::Round || total <= kMostElementsToRefine;
  const mesh::Detail detail = refines ? mesh::Detail::Fine : mesh::Detail::Plain;
  MeshBuilder builder(graph, cache, options, rounds ? mesh::Rounding::On : mesh::Rounding::Off);
  parallelFor(1 + jobs.size(), jobs.size() > 1 && total > kElementsWorthThreads, [&](std::size_t number) {
    if (number == 0) return chore ? chore() : void();
    throwIfCancelled(options.cancelled);
    const Job& job = jobs[number - 1];
    const NodePlan& plan = plans[job.node->index];
    meshes[job.node->index][job.index] =
        plan.isOneMesh ? builder.whole(*job.node, detail) : builder.loose(*job.node, plan, job.index, detail);
  });
  return meshes;
}

}  // namespace brickshot::model
