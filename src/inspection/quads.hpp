#pragma once

#include <vector>

#include "inspection/route.hpp"

namespace brickshot::inspection {

/// Whether the angle between two sides, as unit vectors or zero, is one that the official library allows.
bool isProperCorner(const dvec3& next, const dvec3& previous);

/// The quads of one file, as written, that break the LDraw.org "File Format Restrictions for the Official Library".
std::vector<Finding> findBadQuads(const Route& route, const InspectionOptions& options);

}  // namespace brickshot::inspection
