#pragma once

#include <span>

#include "brickshot/inspection.hpp"
#include "brickshot/render.hpp"

namespace brickshot::check {

View viewFrom(const Vector3& towardsEye);

/// Two rows of panels of the size in `options`, with fronts in green and backs in red. Each of the first four findings
/// that have a spot is ringed in a whole view and a close-up. Without such findings, the views are from above and
/// below. The image is empty if there is nothing to draw. Throws Error.
Image drawFindings(Inspection inspection, std::span<const Finding> findings, const Limits& limits,
                   RenderOptions options);

}  // namespace brickshot::check
