#pragma once

#include "apps/check/finding.hpp"
#include "apps/check/inputs.hpp"
#include "brickshot/model.hpp"
#include "model/graph.hpp"

namespace brickshot::check {

/// Reads an input and all that it refers to. It builds no meshes, so a file with nothing to draw can be checked too.
/// Throws Error.
model::Graph readGraph(const Library& library, const Input& input, const LoadOptions& options);

/// Throws Error past a limit.
Verdict checkGraph(const Library& library, const model::Graph& graph, const Input& input, const Settings& settings,
                   const Limits& limits);

}  // namespace brickshot::check
