#include "model/placing.hpp"

#include <algorithm>
#include <cassert>
#include <limits>
#include <mutex>
#include <optional>
#include <span>

#include "mesh/branch.hpp"
#include "support/parallel.hpp"

namespace brickshot::model {
namespace {

/// Some 50 microseconds' work.
constexpr std::uint64_t kPiecesInTask = 256;
constexpr std::uint64_t kPiecesWorthThreads = 2048;
/// Each loop within another takes stack, and files may nest thousands deep.
constexpr int kMostNestedLoops = 8;

class Placer {
 public:
  Placer(const std::vector<NodePlan>& plans, const NodeMeshes& meshes, PlacedPieces& placed)
      : plans_(plans), meshes_(meshes), placed_(placed) {}

  void placeRoot(const Graph& graph) {
    const std::uint64_t pieces = plans_.front().pieces;
    placed_.pieces.resize(pieces);
    placed_.scopes.resize(pieces);
    const mesh::ColorScope enclosing{graph.enclosingFile.get(), std::numeric_limits<std::uint32_t>::max()};
    const mesh::ColorScope* scope = enclosing.file != nullptr ? kept(enclosing).inherited() : nullptr;
    place(graph.root(), {.transform = {}, .scope = scope, .cull = scene::Cull::Always},
          {.loopsLeft = pieces >= kPiecesWorthThreads ? kMostNestedLoops : 0});
  }

 private:
  /// What a node takes from the way to it, besides its branch.
  struct Position {
    std::uint64_t firstPiece = 0;
    std::uint32_t firstFace = 0;
    std::optional<std::uint32_t> rootCommand{};
    bool unframed = false;
    int loopsLeft = 0;
  };

  void place(const Node& node, const mesh::Branch& branch, Position at) {
    const NodePlan& plan = plans_[node.index];
    const auto& meshes = meshes_[node.index];
    assert(plan.isPlaced && meshes.size() == (plan.isOneMesh ? 1 : plan.loose.size()));
    for (std::size_t index = 0; index < meshes.size(); ++index, ++at.firstPiece) {
      const mesh::ColoredMesh& mesh = *meshes[index];
      assert(at.firstPiece < placed_.pieces.size());
      if (mesh.clusters.empty()) {
        placed_.pieces[at.firstPiece] = {};
        continue;
      }
      const Affine transform = branch.transform * Affine{dmat3(1), mesh.origin};
      mesh::checkMagnitude(transform, reachOf(mesh.box), *node.file);
      const std::uint32_t ownCommand = plan.isOneMesh ? 0 : plan.loose[index].front().index;
      const scene::Instance instance{&mesh,           transform,
                                     at.firstFace,    0,
                                     branch.cull,     branch.handedness == 0,
                                     branch.inverted, branch.handedness < 0};
      placed_.pieces[at.firstPiece] = {instance, &node, at.rootCommand.value_or(ownCommand), branch.color,
                                       at.unframed || (!plan.isOneMesh && node.file->commands[ownCommand].unframed)};
      placed_.scopes[at.firstPiece] = branch.scope;
    }
    if (at.loopsLeft > 0 && plan.pieces >= 2 * kPiecesInTask) {
      placeInTasks(node, branch, at);
    } else {
      placeChildren(node, plan.placedChildren, branch, at);
    }
  }

  [[gnu::noinline]] void placeInTasks(const Node& node, const mesh::Branch& branch, Position at) {
    const std::vector<PlacedChild>& children = plans_[node.index].placedChildren;
    std::vector<std::span<const PlacedChild>> tasks;
    for (auto first = children.begin(); first != children.end(); first += std::ssize(tasks.back())) {
      tasks.emplace_back(first, std::ranges::lower_bound(first, children.end(), first->piecesBefore + kPiecesInTask, {},
                                                         &PlacedChild::piecesBefore));
    }
    --at.loopsLeft;
    parallelFor(tasks.size(), true, [&](std::size_t task) { placeChildren(node, tasks[task], branch, at); });
  }

  void placeChildren(const Node& node, std::span<const PlacedChild> children, const mesh::Branch& branch,
                     const Position& at) {
    for (const PlacedChild& child : children) {
      const ldraw::Command& command = node.file->commands[child.command.index];
      const mesh::ColorScope here{node.file.get(), command.line, branch.scope};
      place(*node.childOf(command), branch.through(node, command, here.inherited() == &here ? kept(here) : here),
            {at.firstPiece + child.piecesBefore, at.firstFace + child.command.face,
             at.rootCommand.value_or(child.command.index), at.unframed || command.unframed, at.loopsLeft});
    }
  }

  const mesh::ColorScope& kept(const mesh::ColorScope& scope) {
    const std::lock_guard lock(mutex_);
    return placed_.keptScopes.emplace_back(scope);
  }

  const std::vector<NodePlan>& plans_;
  const NodeMeshes& meshes_;
  PlacedPieces& placed_;
  std::mutex mutex_;
};

}  // namespace

PlacedPieces placePieces(const Graph& graph, const std::vector<NodePlan>& plans, const NodeMeshes& meshes) {
  PlacedPieces placed;
  Placer(plans, meshes, placed).placeRoot(graph);
  return placed;
}

}  // namespace brickshot::model
