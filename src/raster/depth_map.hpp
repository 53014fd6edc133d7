#pragma once

#include <span>
#include <vector>

#include "raster/pass.hpp"

namespace brickshot::raster {

/// An orthographic view with one sample in the middle of each texel, in which both sides of each face count.
struct DepthPass {
  scene::Viewpoint viewpoint;
  int width = 0;
  int height = 0;
  /// One for each paint of the scene, each Opaque or Skipped.
  std::vector<FaceRule> faces{};
  Execution execution{};
};

/// `z` gets that of each texel's nearest face, in LDU from the viewpoint's pivot and away from the eye. It keeps its
/// value where there is none.
void drawDepthMap(const scene::Scene& scene, const DepthPass& pass, std::span<float> z);

}  // namespace brickshot::raster
