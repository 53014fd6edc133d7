#pragma once

#include "raster/pass.hpp"

namespace brickshot::shading {

/// In pixels, for the pass's view and size. Lines grow slowly with the picture, and may cover only a small share of a
/// dense model: a larger share where `linesAreThePicture`.
double automaticLineWidth(const scene::Scene& scene, const raster::Pass& pass, bool linesAreThePicture);

}  // namespace brickshot::shading
