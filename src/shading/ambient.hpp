#pragma once

#include <vector>

#include "raster/frame.hpp"

namespace brickshot::shading {

/// Ambient occlusion: the scene's depth as seen from directions all round. Unlike a screen-space method, it has no
/// halos or noise, and knows what the camera cannot see.
struct AmbientMaps {
  /// One direction for each lane, in view space. `across` and `down` are scaled to texels.
  struct alignas(32) Axes {
    scene::PointLanes across, down, towardsSky;
    scene::Lanes<std::int32_t> firstTexel;
  };

  explicit AmbientMaps(const raster::Frame& frame);

  std::vector<Axes> axes;
  /// Square maps, one after another: how far the scene reaches from `middle` towards the sky.
  std::vector<float> heights;
  std::int32_t side = 0;
  vec3 middle{};
  /// How far a point is lifted off its surface, so that its own texel does not shade it.
  float lift = 0;
};

}  // namespace brickshot::shading
