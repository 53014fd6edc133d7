#pragma once

#include "brickshot/model.hpp"
#include "library/finder.hpp"
#include "model/graph.hpp"

namespace brickshot::scene {

/// Reads every file that the root leads to, and tallies them. Throws Error past a limit.
Graph loadGraph(const ldraw::PartsLibrary& library, ldraw::Finder& finder, const ldraw::Source& root,
                const LoadOptions& options);

}  // namespace brickshot::scene
