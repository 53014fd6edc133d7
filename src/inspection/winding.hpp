#pragma once

#include <cstdint>
#include <vector>

#include "mesh/soup.hpp"

namespace brickshot::inspection {

/// Which way a polygon is found to face.
enum class Facing : std::uint8_t { Unknown, Right, Reversed };

/// For a surface that has no inside. Polygons that share sides form sheets; those that wind against a clear majority
/// of their sheet are reversed. By polygon.
std::vector<Facing> facingsByNeighbors(mesh::Soup soup);

}  // namespace brickshot::inspection
