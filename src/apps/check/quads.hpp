#pragma once

#include <vector>

#include "apps/check/solid.hpp"

namespace brickshot::check {

/// The quads of one file, as written, that break the LDraw.org "File Format Restrictions for the Official Library".
std::vector<Finding> findBadQuads(const Route& route, const Settings& settings);

}  // namespace brickshot::check
