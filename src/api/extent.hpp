#pragma once

#include <optional>

#include "brickshot/scene.hpp"
#include "support/math.hpp"

namespace brickshot {

/// Measures what a picture would show, for fronts that frame it by rules of their own. It is not public.
/// The model must outlive it.
class Extent {
 public:
  /// No step means the last.
  Extent(const Model& model, std::optional<int> step, double seams) : scene_(model, optionsFor(step, seams)) {}

  [[nodiscard]] bool empty() const { return scene_.empty(); }
  [[nodiscard]] dvec3 center() const { return (toVector(scene_.bounds().low) + toVector(scene_.bounds().high)) * 0.5; }
  [[nodiscard]] double along(const dvec3& direction, const dvec3& origin) const {
    return scene_.extentAlong(toArray(direction), toArray(origin));
  }
  [[nodiscard]] double radiusAround(const dvec3& center) const { return scene_.radiusAround(toArray(center)); }

 private:
  static RenderOptions optionsFor(std::optional<int> step, double seams) {
    RenderOptions options;
    options.step = step;
    options.seams = seams;
    return options;
  }

  PreparedScene scene_;
};

}  // namespace brickshot
