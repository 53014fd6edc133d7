#pragma once

#include <array>
#include <vector>

#include "mesh/soup.hpp"

// A 48-sided primitive leaves slits beside polygons that were drawn to meet its 16 sides. There it has to stay plain.
namespace brickshot::mesh {

using Chord = std::array<vec3, 2>;

/// The sides and lines of a plain shape that its fine version replaces.
std::vector<Chord> replacedChords(const Soup& plain, const Soup& fine);

/// Which curves must stay plain: those with a chord whose two ends touch the `fixed` geometry, or another such curve.
std::vector<bool> pinnedCurves(const Soup& fixed, const std::vector<std::vector<Chord>>& curves);

}  // namespace brickshot::mesh
