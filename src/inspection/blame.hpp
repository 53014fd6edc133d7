#pragma once

#include <span>
#include <vector>

#include "inspection/solid.hpp"
#include "inspection/winding.hpp"

namespace brickshot::inspection {

/// Explains the reversed polygons by the fewest changed lines. For each use, gives the outermost use around it, or
/// itself, that is inside out as a whole; 0 where there is none, and reversed polygons answer for themselves.
std::vector<std::uint32_t> insideOutUses(const Solid& solid, std::span<const Facing> facings);

}  // namespace brickshot::inspection
