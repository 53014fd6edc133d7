#include "apps/check/solid.hpp"

#include <algorithm>

#include "ldraw/budget.hpp"
#include "support/paths.hpp"

namespace brickshot::check {
namespace {

using ldraw::Command;
using mesh::Branch;
using mesh::Node;

Link linkOf(const Node& node, const Command& reference) {
  return {node.file->label, reference.line, node.file->names[node.referenceOf(reference).name].written};
}

Branch branchThrough(const Node& node, const Branch& branch, const Command& reference) {
  const mesh::ColorScope here{node.file.get(), reference.line};
  Branch next = branch.through(node, reference, here);
  next.scope = nullptr;
  if (next.handedness != 0 && placesPart(node, branch, reference)) next.cull = scene::Cull::Always;
  return next;
}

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

class SolidBuilder {
 public:
  SolidBuilder(Solid& solid, std::size_t nodes) : solid_(solid), repeats_(nodes) {}

  void addFile(Solid::Use use, const Branch& branch) {
    const Node& node = *use.node;
    const auto number = static_cast<std::uint32_t>(solid_.uses.size());
    use.repeat = repeats_[node.index]++;
    solid_.uses.push_back(use);
    const std::uint32_t firstPoint = addPoints(*node.file, branch);
    for (std::size_t index = 0; index < node.file->commands.size(); ++index) {
      const Command& command = node.file->commands[index];
      if (!node.draws(index) || node.facesOf(command) == 0) continue;
      if (command.isPolygon()) {
        addPolygon({number, &command}, branch, firstPoint);
      } else {
        addFile({node.childOf(command), number, &command, 0, use.isScenery || placesPart(node, branch, command)},
                branchThrough(node, branch, command));
      }
    }
  }

 private:
  std::uint32_t addPoints(const ldraw::File& file, const Branch& branch) {
    std::vector<vec3>& points = solid_.soup.points;
    const auto first = static_cast<std::uint32_t>(points.size());
    if (file.points.empty()) return first;
    const Affine transform = branch.transform * Affine{dmat3(1), file.origin};
    mesh::checkMagnitude(transform, file.reach, file);
    if (points.empty()) solid_.origin = transform(file.points.front());
    for (const vec3& point : file.points) points.emplace_back(transform(point) - solid_.origin);
    return first;
  }

  void addPolygon(const Solid::Source& source, const Branch& branch, std::uint32_t firstPoint) {
    const Command& command = *source.command;
    std::array<std::uint32_t, 4> corners = command.indices;
    for (std::uint32_t& corner : corners) corner += firstPoint;
    const std::uint8_t size = command.type == ldraw::LineType::Quad ? 4 : 3;
    if (size == 3) corners[3] = corners[0];
    if (branch.windsClockwise(command)) std::swap(corners[1], corners[size - 1U]);
    solid_.soup.polygons.push_back(
        {corners, 0, static_cast<std::uint32_t>(solid_.sources.size()), size, branch.cullOf(command)});
    solid_.sources.push_back(source);
  }

  Solid& solid_;
  std::vector<std::uint32_t> repeats_;
};

}  // namespace

Route Route::through(const Command& reference) const {
  Route next{node->childOf(reference), branchThrough(*node, branch, reference), chain};
  next.chain.push_back(linkOf(*node, reference));
  return next;
}

bool placesPart(const Node& node, const Branch& branch, const Command& reference) {
  const ldraw::File& child = *node.childOf(reference)->file;
  // An embedded part often lacks its header.
  const bool isPart =
      child.kind == ldraw::FileKind::Part || (child.kind == ldraw::FileKind::Model && child.certified &&
                                              !node.file->certified && extensionOf(child.name) == ".dat");
  return node.file->kind == ldraw::FileKind::Model && isPart && branch.inverted == reference.invert;
}

Solid::Solid(const Route& top, const model::Graph& graph, const Limits& limits) : route(top) {
  const Node& node = *top.node;
  if (!hasFacesToJudge(node, top.branch)) return;
  if (node.tally.elements() > limits.meshElements) ldraw::throwMeshLimit(node.file->label, limits);
  soup.polygons.reserve(node.tally.polygons);
  sources.reserve(node.tally.polygons);
  SolidBuilder(*this, graph.nodes.size()).addFile({&node}, top.branch);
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

}  // namespace brickshot::check
