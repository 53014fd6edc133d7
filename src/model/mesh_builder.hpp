#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "brickshot/model.hpp"
#include "mesh/colored_mesh.hpp"
#include "model/plan.hpp"
#include "support/cache.hpp"

namespace brickshot::model {

/// By node: its one mesh, or one for each of its lists of loose commands.
using NodeMeshes = std::vector<std::vector<std::shared_ptr<const mesh::ColoredMesh>>>;

/// Builds the planned meshes in parallel. Those made from the library alone are shared through the cache. `chore` is
/// the first job, if it is set.
NodeMeshes buildMeshes(const Graph& graph, const std::vector<NodePlan>& plans, Cache& cache, const LoadOptions& options,
                       const std::function<void()>& chore);

}  // namespace brickshot::model
