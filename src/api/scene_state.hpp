#pragma once

#include <optional>
#include <vector>

#include "api/state.hpp"
#include "brickshot/scene.hpp"
#include "model/staging.hpp"
#include "trace/scene_tree.hpp"

namespace brickshot::detail {

/// All of a picture's work that does not depend on its view.
struct SceneState {
  SceneState(Model loaded, const RenderOptions& options);

  /// Whether it holds all that these options need.
  [[nodiscard]] bool serves(const RenderOptions& options) const;

  Model model;
  model::Staging staging;
  model::StagedScene staged;
  /// For the studio, ambient occlusion and the shadow.
  std::optional<trace::SceneTree> tree;
  /// What a view is fitted around: this step, and all steps.
  std::vector<scene::Instance> drawn;
  std::optional<std::vector<scene::Instance>> allSteps;
};

}  // namespace brickshot::detail
