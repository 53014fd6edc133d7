#pragma once

#include <vector>

#include "inspection/solid.hpp"

namespace brickshot::inspection {

/// The back faces that show from outside, each blamed on one line. `mayBeOpen` is for a subpart or a primitive, whose
/// backs another file is meant to cover: only faces that point the wrong way are then reported.
std::vector<Finding> findBackFaces(const Solid& solid, bool mayBeOpen, const InspectionOptions& options);

}  // namespace brickshot::inspection
