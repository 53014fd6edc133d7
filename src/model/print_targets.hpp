#pragma once

#include "model/graph.hpp"

namespace brickshot::model {

/// Takes away the images of Studio's prints that have no faces to go on, with one warning for the model. The graph
/// must be tallied.
void dropPrintsWithoutTarget(Graph& graph);

}  // namespace brickshot::model
