#pragma once

#include <span>

#include "brickshot/render.hpp"
#include "scene/instance.hpp"

namespace brickshot::raster {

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

/// What a view is fitted around: these instances, and these points besides.
struct Subject {
  std::span<const scene::Instance> instances;
  std::span<const dvec3> points{};
};

/// Looks along `rotation`, from where the subject fills the picture or has the scale that the options ask for.
Viewpoint fitViewpoint(const Subject& subject, const dmat3& rotation, const RenderOptions& options);

/// For the options' explicit camera. Throws Error if it has no direction.
Viewpoint placeViewpoint(const Subject& subject, const RenderOptions& options);

Projection projectionOf(const Viewpoint& viewpoint, int width, int height);

}  // namespace brickshot::raster
