#pragma once

#include <cstdint>
#include <vector>

#include "ldraw/file.hpp"

namespace brickshot::ldraw {

/// The steps, counted from 1, at which shownAtStep shows any of the marked commands. The events are played once, and
/// again only for a step at which all that might show lies in groups or build modifications.
std::vector<int> stepsShowingAny(const File& file, const std::vector<bool>& marked);

}  // namespace brickshot::ldraw
