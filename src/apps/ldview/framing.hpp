#pragma once

#include "apps/ldview/call.hpp"
#include "brickshot/model.hpp"
#include "brickshot/render.hpp"

namespace brickshot::ldview {

/// Gives `options`, which has its size, look and step already, the camera that LDView would use for this call.
void placeCamera(const Call& call, const Model& model, RenderOptions& options);

}  // namespace brickshot::ldview
