#pragma once

#include <optional>

#include "brickshot/model.hpp"
#include "model/staging.hpp"
#include "support/math.hpp"

namespace brickshot {

/// Measures what a picture would show, for fronts that frame it by rules of their own. It is not public.
/// The model must outlive it.
class Extent {
 public:
  /// No step means the last.
  Extent(const Model& model, std::optional<int> step, double seams);

  /// The measures need something to measure.
  [[nodiscard]] bool empty() const { return scene_.instances.empty(); }
  /// The middle of the bounding box.
  [[nodiscard]] dvec3 center() const;
  /// The largest dot product of `direction` with a vertex measured from `origin`.
  [[nodiscard]] double along(const dvec3& direction, const dvec3& origin) const;
  [[nodiscard]] double radiusAround(const dvec3& center) const;

 private:
  scene::StagedScene scene_;
};

}  // namespace brickshot
