#pragma once

#include "raster/pass.hpp"

namespace brickshot::shading {

/// In pixels, for the pass's view and size. Lines grow slowly with the picture, and may cover only a small share of a
/// dense model: a larger share where `linesAreThePicture`.
double automaticLineWidth(const scene::Scene& scene, const raster::Pass& pass, bool linesAreThePicture);

/// The same for the catalog look: a whole pixel at least where there is room, and more room the fewer the parts.
double boldLineWidth(const scene::Scene& scene, const raster::Pass& pass);

}  // namespace brickshot::shading
