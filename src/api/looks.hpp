#pragma once

#include <string_view>

#include "brickshot/options.hpp"

// A look is a way of lighting, and a set of defaults for other options.
namespace brickshot::detail {

/// Records that the user has set this option, so that no look changes it.
void noteChosen(PictureOptions& options, std::string_view name);

}  // namespace brickshot::detail
