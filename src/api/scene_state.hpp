#pragma once

#include <optional>
#include <vector>

#include "api/state.hpp"
#include "brickshot/scene.hpp"
#include "model/staging.hpp"
#include "raster/pass.hpp"
#include "shading/shadow.hpp"

namespace brickshot::detail {

/// All of a picture's work that does not depend on its view.
struct SceneState {
  SceneState(Model loaded, const RenderOptions& options, const raster::Execution& execution);

  /// Whether it holds all that these options need.
  [[nodiscard]] bool serves(const RenderOptions& options) const;

  /// What a view is fitted around.
  struct Framed {
    std::vector<scene::Instance> instances;
    /// Empty without a shadow.
    std::vector<dvec3> shadowOutline;
  };

  Model model;
  model::Staging staging;
  model::StagedScene staged;
  std::optional<shading::GroundShadow> shadow;
  Framed drawn;
  /// For a fit around all steps.
  std::optional<Framed> allSteps;
};

}  // namespace brickshot::detail
