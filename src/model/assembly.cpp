#include "model/assembly.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <limits>
#include <map>
#include <optional>
#include <unordered_map>
#include <utility>

#include "mesh/branch.hpp"
#include "model/colors.hpp"
#include "model/mesh_builder.hpp"

namespace brickshot::model {
namespace {

/// What the pieces of one mesh in one colour share.
struct Coloring {
  bool isVisible = false;
  std::uint32_t firstSlot = 0;
  mesh::ColorUse color{};
};

using MeshInColor = std::pair<const mesh::ColoredMesh*, mesh::ColorUse>;

struct MeshInColorHash {
  std::size_t operator()(const MeshInColor& key) const noexcept {
    constexpr std::size_t kOddFactor = 0x9E3779B1;
    return std::hash<const void*>()(key.first) * kOddFactor + key.second.code;
  }
};

class Assembler {
 public:
  Assembler(Graph& graph, const library::PartsLibrary& library, const LoadOptions& options)
      : graph_(graph),
        table_(library.colors()),
        limits_(options.limits),
        plans_(planMeshes(graph, options.limits)),
        meshes_(buildMeshes(graph, plans_, library.cache(), options)) {}

  Assembly assemble() {
    assembly_.pieces.reserve(plans_.front().instances);
    const mesh::ColorScope enclosing{graph_.enclosingFile.get(), std::numeric_limits<std::uint32_t>::max()};
    const mesh::ColorScope* scope = enclosing.file != nullptr ? enclosing.inherited() : nullptr;
    place(graph_.root(), {.transform = {}, .scope = scope, .cull = scene::Cull::Always}, 0, std::nullopt, false);
    for (const auto& meshes : meshes_) assembly_.meshes.insert(assembly_.meshes.end(), meshes.begin(), meshes.end());
    reportUnknownColors();
    return std::move(assembly_);
  }

 private:
  void place(const Node& node, const mesh::Branch& branch, std::uint32_t firstFace,
             std::optional<std::uint32_t> rootCommand, bool unframed) {
    const NodePlan& plan = plans_[node.index];
    const auto& meshes = meshes_[node.index];
    assert(plan.isPlaced && meshes.size() == (plan.isOneMesh ? 1 : plan.loose.size()));
    for (std::size_t index = 0; index < meshes.size(); ++index) {
      const std::uint32_t ownCommand = plan.isOneMesh ? 0 : plan.loose[index].front().index;
      addPiece(node, *meshes[index], branch, firstFace, rootCommand.value_or(ownCommand),
               unframed || (!plan.isOneMesh && node.file->commands[ownCommand].unframed));
    }
    for (const auto [index, face] : plan.placedChildren) {
      const ldraw::Command& command = node.file->commands[index];
      const mesh::ColorScope here{node.file.get(), command.line, branch.scope};
      place(*node.childOf(command), branch.through(node, command, here), firstFace + face, rootCommand.value_or(index),
            unframed || command.unframed);
    }
  }

  void addPiece(const Node& node, const mesh::ColoredMesh& mesh, const mesh::Branch& branch, std::uint32_t firstFace,
                std::uint32_t rootCommand, bool unframed) {
    if (mesh.clusters.empty()) return;
    const Affine transform = branch.transform * Affine{dmat3(1), mesh.origin};
    mesh::checkMagnitude(transform, reachOf(mesh.box), *node.file);
    const Coloring coloring = coloringOf(mesh, branch);
    if (!coloring.isVisible) return;
    const scene::Instance instance{&mesh,           transform,
                                   firstFace,       coloring.firstSlot,
                                   branch.cull,     branch.handedness == 0,
                                   branch.inverted, branch.handedness < 0};
    assembly_.pieces.push_back({instance, &node, rootCommand, coloring.color, unframed});
  }

  Coloring coloringOf(const mesh::ColoredMesh& mesh, const mesh::Branch& branch) {
    // Under colours that a file defines, two placements in the same colour may still differ.
    if (branch.scope != nullptr) return addColoring(mesh, branch);
    const auto [known, isNew] = colorings_.try_emplace({&mesh, branch.color});
    if (isNew) known->second = addColoring(mesh, branch);
    return known->second;
  }

  Coloring addColoring(const mesh::ColoredMesh& mesh, const mesh::Branch& branch) {
    assert(mesh.colors.size() == mesh.slots.size());
    const auto first = static_cast<std::uint32_t>(assembly_.colors.size());
    if (first + mesh.slots.size() > limits_.meshElements) ldraw::throwMeshLimit(graph_.root().file->label, limits_);
    for (const mesh::ColorUse& color : mesh.colors)
      assembly_.colors.push_back(defined(color.within(branch.color, branch.scope)));
    const auto shows = [](const mesh::ColorUse& use) {
      return use.definition == nullptr || (use.edge ? use.definition->edge : use.definition->material.color).a != 0;
    };
    if (mesh.projectors.empty() && std::ranges::none_of(std::span(assembly_.colors).subspan(first), shows)) return {};
    return {true, first, defined(branch.color)};
  }

  mesh::ColorUse defined(mesh::ColorUse use) {
    if (use.code == ldraw::kMainColor) return use;
    if (use.definition == nullptr) use.definition = table_.find(use.code);
    if (use.definition == nullptr) use.definition = &madeColor(use.code);
    return use;
  }

  const ldraw::Color& madeColor(ldraw::ColorCode code) {
    const ldraw::Color*& made = madeColors_[code];
    if (made != nullptr) return *made;
    if (!ldraw::spelledColor(code)) unknownCodes_.insert(code);
    made = &assembly_.madeColors.emplace_back(unlistedColor(code));
    return *made;
  }

  /// Meshes do not remember their lines, so this looks for a first use of each code.
  void reportUnknownColors() {
    for (const Node& node : graph_.nodes) {
      const ldraw::File& file = *node.file;
      for (std::size_t index = 0; index < file.commands.size() && !unknownCodes_.empty(); ++index) {
        const ldraw::Command& command = file.commands[index];
        if (!node.draws(index) || file.colorAt(command.color, command.line) != nullptr ||
            unknownCodes_.erase(command.color) == 0)
          continue;
        graph_.faults.add({Severity::Warning, file.label, command.line,
                           fmt::format("unknown colour {}; it is drawn grey", command.color)});
      }
    }
  }

  Graph& graph_;
  const library::ColorTable& table_;
  const Limits& limits_;
  std::vector<NodePlan> plans_;
  NodeMeshes meshes_;
  Assembly assembly_;
  std::unordered_map<MeshInColor, Coloring, MeshInColorHash> colorings_;
  std::map<ldraw::ColorCode, const ldraw::Color*> madeColors_;
  std::set<ldraw::ColorCode> unknownCodes_;
};

}  // namespace

Assembly assemble(Graph& graph, const library::PartsLibrary& library, const LoadOptions& options) {
  return Assembler(graph, library, options).assemble();
}

}  // namespace brickshot::model
