#pragma once

#include "brickshot/render.hpp"
#include "raster/pass.hpp"
#include "shading/picture.hpp"

// From the public options to what each stage of drawing needs to know, and back.
namespace brickshot::detail {

raster::Execution executionOf(const RenderOptions& options);

raster::Pass passOf(const scene::Scene& scene, const scene::Viewpoint& viewpoint, const RenderOptions& options,
                    const raster::Execution& execution);

shading::Style styleOf(const RenderOptions& options);

/// Without the times.
RenderStats statsOf(const scene::Scene& scene, const raster::Counts& counts, const raster::Execution& execution);

}  // namespace brickshot::detail
