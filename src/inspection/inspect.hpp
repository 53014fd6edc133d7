#pragma once

#include "brickshot/inspection.hpp"
#include "library/color_table.hpp"
#include "model/graph.hpp"

namespace brickshot::inspection {

/// The faults of a graph's root, and of the files below it that its author answers for. Throws Error past a limit.
InspectionResult inspect(const model::Graph& graph, const library::ColorTable& table, const InspectionOptions& options,
                         const Limits& limits);

}  // namespace brickshot::inspection
