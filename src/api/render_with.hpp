#pragma once

#include "brickshot/render.hpp"
#include "raster/kernels.hpp"

namespace brickshot::detail {

/// `render` with the kernels of one instruction set.
Rendering renderWith(const raster::Kernels& kernels, const Model& model, const RenderOptions& options);

}  // namespace brickshot::detail
