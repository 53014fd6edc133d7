#pragma once

#include "model/assembly.hpp"
#include "model/graph.hpp"

namespace brickshot::model {

/// Takes away the images of Studio's prints that have no faces to go on, with one warning for the model. The graph
/// must be tallied.
void dropPrintsWithoutTarget(Graph& graph);

/// Warns, once for the model, of the prints that were thrown and met no face.
void reportLostPrints(Graph& graph, const Assembly& assembly);

}  // namespace brickshot::model
