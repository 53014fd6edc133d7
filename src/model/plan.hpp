#pragma once

#include <vector>

#include "brickshot/limits.hpp"
#include "mesh/flatten.hpp"
#include "model/graph.hpp"

namespace brickshot::model {

struct PlacedChild {
  mesh::LooseCommand command;
  /// How many pieces the children before it make.
  std::uint64_t piecesBefore = 0;
};

/// How a node that is placed in the model is drawn: as one mesh, or as placed children and loose geometry.
struct NodePlan {
  bool isPlaced = false;
  bool isOneMesh = false;
  std::vector<PlacedChild> placedChildren;
  /// Each list becomes a mesh. The root has one for each stretch that its steps show or hide together.
  std::vector<std::vector<mesh::LooseCommand>> loose;
  std::uint64_t instances = 0;
  /// Its meshes, and those of all that it places. Unlike `instances`, it counts no bare submodel.
  std::uint64_t pieces = 0;
};

/// By node. Throws Error if the meshes or their instances would pass a limit.
std::vector<NodePlan> planMeshes(const Graph& graph, const Limits& limits);

}  // namespace brickshot::model
