#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "brickshot/model.hpp"
#include "library/parts_library.hpp"
#include "model/graph.hpp"
#include "scene/mesh.hpp"

namespace brickshot::scene {

/// A placed mesh.
struct Instance {
  const Mesh* mesh = nullptr;
  /// The mesh's origin is part of it.
  Affine worldFromMesh;
  std::uint32_t firstFace = 0;
  /// Where the entries for its mesh's slots begin, in Assembly::colors or Scene::paintOfSlot.
  std::uint32_t firstSlot = 0;
  /// What the mesh inherits. Never, and a flattened instance, differ: a part within the first is still culled.
  Cull cull = Cull::Never;
  bool flattened = false;
  bool inverted = false;
  bool mirrored = false;
};

/// A part, or the loose geometry of a submodel, with where it came from.
struct Piece {
  Instance instance;
  const Node* node = nullptr;
  /// The root's command that it shows or hides with.
  std::uint32_t rootCommand = 0;
  /// With its definition, unless the code is 16.
  ColorUse color;
};

/// A model as pieces, those of all its steps. It points into its graph and the library's colour table.
struct Assembly {
  std::vector<Piece> pieces;
  /// Each has its definition, unless its code is 16.
  std::vector<ColorUse> colors;
  std::vector<std::shared_ptr<const Mesh>> meshes;
  /// The colours that no table or file defines.
  std::deque<ldraw::Color> madeColors;
};

/// Builds each distinct mesh once and places it. Unknown colours go to the graph's faults. Throws Error past a limit.
Assembly assemble(Graph& graph, const ldraw::PartsLibrary& library, const LoadOptions& options);

}  // namespace brickshot::scene
