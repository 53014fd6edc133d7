#pragma once

#include <string_view>

#include "brickshot/part_info.hpp"

namespace brickshot::ldraw {

/// Whether the start of a decoded file holds all that readPartHeader reads: its first line that draws, whole.
bool holdsWholeHeader(std::string_view start);

/// All but the name and the kind, from decoded text.
PartInfo readPartHeader(std::string_view text);

}  // namespace brickshot::ldraw
