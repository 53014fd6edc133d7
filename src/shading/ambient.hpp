#pragma once

#include <vector>

#include "shading/probes.hpp"

namespace brickshot::shading {

/// Ambient occlusion: the share of the sky that each point sees, by rays. Unlike a screen-space method, it has no
/// halos, and knows what the camera cannot see.
class AmbientOcclusion {
 public:
  AmbientOcclusion(const raster::Frame& frame, const Rays& rays);

  /// For the given lanes of a group, whose corner is in cells from the picture's middle.
  [[nodiscard]] raster::Lanes<float> openness(const raster::Surfaces& surfaces, unsigned lanes, vec2 corner) const;

 private:
  const raster::Frame& frame_;
  Unprojector unprojector_;
  Probes probes_;
  std::vector<float> open_;
};

}  // namespace brickshot::shading
