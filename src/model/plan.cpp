#include "model/plan.hpp"

#include <algorithm>
#include <utility>

#include "ldraw/budget.hpp"
#include "ldraw/steps.hpp"
#include "support/limit.hpp"

namespace brickshot::model {
namespace {

/// Several times the largest real part. What is larger is a model, whatever its header says, and repeats itself.
constexpr std::uint64_t kLargestMesh = 300'000;

class Planner {
 public:
  Planner(const Graph& graph, const Limits& limits) : graph_(graph), limits_(limits), plans_(graph.nodes.size()) {}

  std::vector<NodePlan> plan() {
    for (const Node& node : graph_.nodes) {
      if (node.isSharedMesh) countMesh(node.tally.elements());
    }
    place(graph_.root());
    return std::move(plans_);
  }

 private:
  void place(const Node& node) {
    NodePlan& plan = plans_[node.index];
    if (plan.isPlaced) return;
    plan.isPlaced = true;
    const bool hasSteps = node.index == 0 && ldraw::hidesAnything(*node.file);
    plan.isOneMesh = node.file->kind != ldraw::FileKind::Model && node.meshElements <= kLargestMesh && !hasSteps;
    if (plan.isOneMesh) {
      countMesh(node.meshElements);
    } else {
      split(node, plan);
    }
    plan.pieces += plan.isOneMesh ? 1 : plan.loose.size();
    plan.instances += std::max<std::size_t>(plan.loose.size(), 1);
    if (plan.instances > limits_.instances)
      throwLimit(graph_.root().file->label, limits_.instances, "placed parts and submodels", "max-instances");
  }

  void split(const Node& node, NodePlan& plan) {
    const ldraw::File& file = *node.file;
    const std::vector<bool> breaks = node.index == 0 ? ldraw::visibilityBreaks(file) : std::vector<bool>();
    plan.placedChildren.reserve(file.references.size());
    bool startsStretch = true;
    bool unframed = false;
    std::uint64_t inlined = 0;
    std::uint32_t face = 0;
    for (std::uint32_t index = 0; index < file.commands.size(); ++index) {
      if (!breaks.empty() && breaks[index]) startsStretch = true;
      const ldraw::Command& command = file.commands[index];
      const Node* child = node.childOf(command);
      if (!node.draws(index) || (child == nullptr && command.type == ldraw::LineType::Reference)) continue;
      const mesh::LooseCommand entry{index, std::exchange(face, face + node.facesOf(command))};
      if (child != nullptr && !isInlined(node, command, inlined)) {
        place(*child);
        plan.placedChildren.push_back({entry, plan.pieces});
        plan.pieces += plans_[child->index].pieces;
        plan.instances += plans_[child->index].instances;
        continue;
      }
      if (std::exchange(startsStretch, false) || command.unframed != unframed) plan.loose.emplace_back();
      unframed = command.unframed;
      plan.loose.back().push_back(entry);
      const std::uint64_t elements = node.meshElementsOf(command);
      inlined += elements - 1;
      countMesh(elements);
    }
  }

  /// Primitives and subparts join the polygons around them, to be smoothed as one. A texture needs all that it covers.
  static bool isInlined(const Node& node, const ldraw::Command& command, std::uint64_t inlinedSoFar) {
    if (node.mapOfScope[command.textureScope] != Node::kNoMap || !node.printImages.empty()) return true;
    const Node& child = *node.childOf(command);
    const bool isDetail =
        child.file->kind == ldraw::FileKind::Subpart || child.file->kind == ldraw::FileKind::Primitive;
    // A part is split where it is the root and has steps, and must look the same for that.
    const bool gathers = node.index == 0 || node.file->kind == ldraw::FileKind::Model;
    return isDetail && gathers && inlinedSoFar + child.meshElements <= kLargestMesh;
  }

  void countMesh(std::uint64_t elements) {
    meshElements_ += elements;
    if (meshElements_ > limits_.meshElements) ldraw::throwMeshLimit(graph_.root().file->label, limits_);
  }

  const Graph& graph_;
  const Limits& limits_;
  std::vector<NodePlan> plans_;
  std::uint64_t meshElements_ = 0;
};

}  // namespace

std::vector<NodePlan> planMeshes(const Graph& graph, const Limits& limits) {
  return Planner(graph, limits).plan();
}

}  // namespace brickshot::model
