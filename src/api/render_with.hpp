#pragma once

#include "brickshot/render.hpp"
#include "raster/pass.hpp"

namespace brickshot::detail {

/// `render` done in this way, whatever the options say of it.
Rendering renderWith(const raster::Execution& execution, const Model& model, const RenderOptions& options);

}  // namespace brickshot::detail
