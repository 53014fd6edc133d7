#pragma once

#include <deque>
#include <vector>

#include "model/assembly.hpp"
#include "model/mesh_builder.hpp"

namespace brickshot::model {

/// Pieces in file order, before their slots have colours. Each has the colour that it inherits.
struct PlacedPieces {
  /// One whose mesh is empty is left blank.
  UnfilledVector<Piece> pieces;
  /// By piece: the files' own colours that hold for it, or null.
  std::vector<const mesh::ColorScope*> scopes;
  /// What those point to.
  std::deque<mesh::ColorScope> keptScopes;
};

/// Walks down from the root, on all threads if the model is large. Throws Error if a piece lies too far out.
PlacedPieces placePieces(const Graph& graph, const std::vector<NodePlan>& plans, const NodeMeshes& meshes);

}  // namespace brickshot::model
