#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "mesh/soup.hpp"

namespace brickshot::mesh {

/// Halves the sides of smooth surfaces, twice at most, and moves the new points out to the curve. Lines follow, and
/// the new sides get optional lines in the slots that `edgeSlotOf` gives. `normals` are those of smoothNormals.
void roundCurves(Soup& soup, std::vector<scene::PackedNormal>& normals,
                 const std::function<std::uint32_t(std::uint32_t)>& edgeSlotOf);

}  // namespace brickshot::mesh
