#pragma once

#include "support/math.hpp"

namespace brickshot::scene {

/// A camera, held as a point on its axis within the scene, so that a distant eye costs no precision.
struct Viewpoint {
  /// Turns the world's axes into x right, y down and z away from the eye.
  dmat3 rotation{1};
  /// It lands in the middle of the picture.
  dvec3 pivot{0};
  /// From the eye to the pivot.
  double distance = 1;
  /// Pixels per LDU at the pivot.
  double scale = 1;
  bool ortho = false;
  /// False for an orthographic view that was fitted, whose eye is nowhere in particular.
  bool clipsAtEye = true;
};

}  // namespace brickshot::scene
