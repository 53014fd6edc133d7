#pragma once

#include <vector>

#include "raster/pass.hpp"
#include "shading/canvas.hpp"

namespace brickshot::shading {

/// A soft shadow on the level ground under the model: sharp where a part touches it, and wide under what is high.
class GroundShadow {
 public:
  GroundShadow(const scene::Scene& scene, const raster::Execution& execution);

  /// Points round the shadow's visible part, for the view to leave room for.
  [[nodiscard]] std::vector<dvec3> outline() const;
  /// Lays the picture, drawn on nothing, over the shadow and the background.
  void layUnder(const Canvas& canvas, const scene::Viewpoint& viewpoint, Rgba background) const;

 private:
  [[nodiscard]] float darknessAt(const dvec3& point) const;

  /// The middle of the map, on the ground. Its x runs along the world's x, and its y along the world's z.
  dvec3 middle_{};
  double texelsPerUnit_ = 1;
  std::vector<float> darkness_;
};

}  // namespace brickshot::shading
