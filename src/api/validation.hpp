#pragma once

#include "brickshot/render.hpp"

namespace brickshot::detail {

/// Throws Error for an option that is out of range, or a picture past the limit.
void validate(const RenderOptions& options, const Limits& limits);

}  // namespace brickshot::detail
