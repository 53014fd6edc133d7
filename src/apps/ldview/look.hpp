#pragma once

#include "apps/ldview/keys.hpp"
#include "brickshot/model.hpp"
#include "brickshot/render.hpp"

namespace brickshot::ldview {

LoadOptions loadOptionsFor(const Keys& keys);

/// The size and the look that the keys ask for, with LDView's defaults: everything but the camera.
RenderOptions renderOptionsFor(const Keys& keys, bool canBeTransparent);

}  // namespace brickshot::ldview
