#include "inspection/solid.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "ldraw/budget.hpp"
#include "mesh/flatten.hpp"

namespace brickshot::inspection {
namespace {

using ldraw::Command;
using mesh::Branch;
using mesh::Node;

/// Spares flattening a large model that holds nothing but placed parts and two-sided polygons.
bool hasFacesToJudge(const Node& node, const Branch& branch) {
  const std::vector<Command>& commands = node.file->commands;
  for (std::size_t index = 0; index < commands.size(); ++index) {
    const Command& command = commands[index];
    if (!node.draws(index) || node.facesOf(command) == 0) continue;
    const Node* child = node.childOf(command);
    if (child == nullptr
            ? branch.cullOf(command) == scene::Cull::Always
            : !placesPart(node, branch, command) && hasFacesToJudge(*child, branchThrough(node, branch, command)))
      return true;
  }
  return false;
}

/// Lists a solid's uses and sources as the flattener meets them.
class SourceRecorder final : public mesh::FaceObserver {
 public:
  SourceRecorder(Solid& solid, std::size_t nodes) : solid_(solid), repeats_(nodes) {
    solid_.uses.push_back({solid.route.node});
  }

  Branch enter(const Node& child, const Command& reference, const Branch& outer) override {
    const Node& node = *solid_.uses[current_].node;
    const bool isScenery = solid_.uses[current_].isScenery || placesPart(node, outer, reference);
    solid_.uses.push_back({&child, current_, &reference, repeats_[child.index]++, isScenery});
    current_ = static_cast<std::uint32_t>(solid_.uses.size() - 1);
    return branchThrough(node, outer, reference);
  }
  void leave() override { current_ = solid_.uses[current_].parent; }
  void addFace(const Command& polygon) override { solid_.sources.push_back({current_, &polygon}); }

 private:
  Solid& solid_;
  /// By node.
  std::vector<std::uint32_t> repeats_;
  std::uint32_t current_ = 0;
};

}  // namespace

Solid::Solid(const Route& top, const model::Graph& graph, const Limits& limits) : route(top) {
  const Node& node = *top.node;
  if (!hasFacesToJudge(node, top.branch)) return;
  if (node.tally.elements() > limits.meshElements) ldraw::throwMeshLimit(node.file->label, limits);
  sources.reserve(node.tally.polygons);
  SourceRecorder recorder(*this, graph.nodes.size());
  mesh::Faces faces = mesh::flattenFaces(node, top.branch, recorder);
  assert(faces.soup.polygons.size() == sources.size());
  soup = std::move(faces.soup);
  origin = faces.origin;
  mesh::tidyPolygons(soup);
}

bool Solid::judges(std::uint32_t polygon) const {
  return soup.polygons[polygon].cull == scene::Cull::Always && !uses[sourceOf(polygon).use].isScenery;
}

std::vector<Link> Solid::chainTo(std::uint32_t use) const {
  std::vector<Link> chain;
  for (; use != 0; use = uses[use].parent) chain.push_back(linkOf(*uses[uses[use].parent].node, *uses[use].reference));
  chain.insert(chain.end(), route.chain.rbegin(), route.chain.rend());
  std::ranges::reverse(chain);
  return chain;
}

}  // namespace brickshot::inspection
