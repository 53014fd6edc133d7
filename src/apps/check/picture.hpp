#pragma once

#include <span>

#include "apps/check/finding.hpp"
#include "brickshot/render.hpp"
#include "model/graph.hpp"

namespace brickshot::check {

View viewFrom(const dvec3& towardsEye);

/// Two rows of panels of the size in `options`, with fronts in green and backs in red. Each of the first four findings
/// that have a spot is ringed in a whole view and a close-up. Without such findings, the views are from above and
/// below. The image is empty if there is nothing to draw. Throws Error.
Image drawFindings(const Library& library, model::Graph graph, std::span<const Finding> findings,
                   const LoadOptions& load, RenderOptions options);

}  // namespace brickshot::check
