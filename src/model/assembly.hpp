#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "brickshot/model.hpp"
#include "library/parts_library.hpp"
#include "mesh/color_use.hpp"
#include "model/graph.hpp"
#include "scene/instance.hpp"
#include "support/unfilled_vector.hpp"

namespace brickshot::model {

/// A part, or the loose geometry of a submodel, with where it came from.
struct Piece {
  scene::Instance instance;
  const Node* node = nullptr;
  /// The root's command that it shows or hides with.
  std::uint32_t rootCommand = 0;
  /// With its definition, unless the code is 16.
  mesh::ColorUse color;
  /// A view is fitted without it.
  bool unframed = false;
};

/// A model as pieces, those of all its steps. It points into its graph and the library's colour table.
struct Assembly {
  UnfilledVector<Piece> pieces;
  /// Each has its definition, unless its code is 16.
  std::vector<mesh::ColorUse> colors;
  std::vector<std::shared_ptr<const scene::Mesh>> meshes;
  /// The colours that no table or file defines.
  std::deque<ldraw::Color> madeColors;
};

/// Builds each distinct mesh once and places it. Unknown colours go to the graph's faults. Throws Error past a limit.
/// One thread does `chore` while the others begin on the meshes.
Assembly assemble(Graph& graph, const library::PartsLibrary& library, const LoadOptions& options,
                  const std::function<void()>& chore = {});

}  // namespace brickshot::model
