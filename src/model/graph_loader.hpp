#pragma once

#include "brickshot/model.hpp"
#include "library/finder.hpp"
#include "model/graph.hpp"

namespace brickshot::model {

/// Reads every file that the root leads to, and tallies them. Throws Error past a limit.
Graph loadGraph(const library::PartsLibrary& library, library::Finder& finder, const library::Source& root,
                const LoadOptions& options);

}  // namespace brickshot::model
