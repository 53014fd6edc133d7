#pragma once

#include <string>

#include "library/color_table.hpp"

namespace brickshot::model {

/// The colour that stands for 16: a code, a name or #RRGGBB[AA], or the table's own if empty. Throws Error.
ldraw::Color chosenColor(const std::string& text, const library::ColorTable& table);

/// For a code that no table or file defines: what it spells, or else grey.
ldraw::Color unlistedColor(ldraw::ColorCode code);

}  // namespace brickshot::model
