#pragma once

#include "brickshot/render.hpp"

namespace brickshot::detail {

/// Cuts the image and its buffers down to the pixels that differ from `empty`, and a margin as far as there is room.
void cropRendering(Rendering& rendering, Rgba empty, int margin);

}  // namespace brickshot::detail
