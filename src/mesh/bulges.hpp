#pragma once

#include <vector>

#include "mesh/sides.hpp"

namespace brickshot::mesh {

/// By side: how far its middle lies from the curve that the shading normals describe; zero if it is to stay straight.
/// Only a side that exactly two polygons share may bend, so that no slit opens, and both get the same bulge.
std::vector<vec3> bulgesOf(const Soup& soup, const Sides& sides, const std::vector<scene::PackedNormal>& normals);

/// Whether the normals of its corners differ.
bool isCurved(const Soup& soup, std::size_t polygon, const std::vector<scene::PackedNormal>& normals);

}  // namespace brickshot::mesh
