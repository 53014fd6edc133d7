#include "model/assembly.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <map>
#include <unordered_map>
#include <utility>

#include "model/colors.hpp"
#include "model/mesh_builder.hpp"
#include "model/placing.hpp"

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
  Assembler(Graph& graph, const library::PartsLibrary& library, const LoadOptions& options,
            const std::function<void()>& chore)
      : graph_(graph),
        table_(library.colors()),
        limits_(options.limits),
        plans_(planMeshes(graph, options.limits)),
        meshes_(buildMeshes(graph, plans_, library.cache(), options, chore)) {}

  Assembly assemble() {
    PlacedPieces placed = placePieces(graph_, plans_, meshes_);
    // Colours are numbered as they are met, so this takes one thread.
    auto end = placed.pieces.begin();
    for (std::size_t index = 0; index < placed.pieces.size(); ++index) {
      Piece& piece = placed.pieces[index];
      if (piece.node == nullptr) continue;
      const Coloring coloring =
          coloringOf(static_cast<const mesh::ColoredMesh&>(*piece.instance.mesh), piece.color, placed.scopes[index]);
      if (!coloring.isVisible) continue;
      piece.instance.firstSlot = coloring.firstSlot;
      piece.color = coloring.color;
      if (&*end != &piece) *end = piece;
      ++end;
    }
    placed.pieces.erase(end, placed.pieces.end());
    assembly_.pieces = std::move(placed.pieces);
    for (const auto& meshes : meshes_) assembly_.meshes.insert(assembly_.meshes.end(), meshes.begin(), meshes.end());
    reportUnknownColors();
    return std::move(assembly_);
  }

 private:
  Coloring coloringOf(const mesh::ColoredMesh& mesh, const mesh::ColorUse& inherited, const mesh::ColorScope* scope) {
    // Under colours that a file defines, two placements in the same colour may still differ.
    if (scope != nullptr) return addColoring(mesh, inherited, scope);
    const auto [known, isNew] = colorings_.try_emplace({&mesh, inherited});
    if (isNew) known->second = addColoring(mesh, inherited, scope);
    return known->second;
  }

  Coloring addColoring(const mesh::ColoredMesh& mesh, const mesh::ColorUse& inherited, const mesh::ColorScope* scope) {
    assert(mesh.colors.size() == mesh.slots.size());
    const auto first = static_cast<std::uint32_t>(assembly_.colors.size());
    if (first + mesh.slots.size() > limits_.meshElements) ldraw::throwMeshLimit(graph_.root().file->label, limits_);
    for (const mesh::ColorUse& color : mesh.colors) assembly_.colors.push_back(defined(color.within(inherited, scope)));
    const auto shows = [](const mesh::ColorUse& use) {
      return use.definition == nullptr || (use.edge ? use.definition->edge : use.definition->material.color).a != 0;
    };
    if (mesh.projectors.empty() && std::ranges::none_of(std::span(assembly_.colors).subspan(first), shows)) return {};
    return {true, first, defined(inherited)};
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

Assembly assemble(Graph& graph, const library::PartsLibrary& library, const LoadOptions& options,
                  const std::function<void()>& chore) {
  return Assembler(graph, library, options, chore).assemble();
}

}  // namespace brickshot::model
