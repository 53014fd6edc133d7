#pragma once

#include <functional>
#include <vector>

#include "inspection/route.hpp"

namespace brickshot::inspection {

/// Whether the colour table, or a file on the way to this one, defines a code.
using ColorTest = std::function<bool(ldraw::ColorCode)>;

/// The lines of one file that can be drawn, but hardly as their author meant: triangles without area, lines without
/// length, singular matrices and unknown colours.
std::vector<Finding> findNotes(const Route& route, const ColorTest& isInherited);

}  // namespace brickshot::inspection
