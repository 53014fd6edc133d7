#pragma once

#include <vector>

#include "brickshot/limits.hpp"
#include "mesh/flatten.hpp"
#include "model/graph.hpp"

namespace brickshot::model {

/// How a node that is placed in the model is drawn: as one mesh, or as placed children and loose geometry.
struct NodePlan {
  bool isPlaced = false;
  bool isOneMesh = false;
  std::vector<mesh::LooseCommand> placedChildren;
  /// Each list becomes a mesh. The root has one for each stretch that its steps show or hide together.
  std::vector<std::vector<mesh::LooseCommand>> loose;
  std::uint64_t instances = 0;
};

/// By node. Throws Error if the meshes or their instances would pass a limit.
std::vector<NodePlan> planMeshes(const Graph& graph, const Limits& limits);

}  // namespace brickshot::model
