#include "brickshot/scene.hpp"

#include <utility>

#include "api/passes.hpp"
#include "api/scene_state.hpp"
#include "api/validation.hpp"
#include "scene/extent.hpp"

namespace brickshot {
namespace detail {
namespace {

model::Staging stagingOf(const Model& model, const RenderOptions& options) {
  return {.step = chosenStep(*Access::stateOf(model).graph.root().file, options.step),
          .color = options.color,
          .mode = options.mode,
          .lit = options.shading != Shading::Unlit,
          .edges = options.edges,
          .edgeColor = options.edgeColor,
          .keepColoredLines = options.keepColoredLines,
          .seams = options.seams,
          .fade = options.fade,
          .highlight = options.highlight,
          .tellsInstancesApart = options.idBuffer};
}

bool fitsAllSteps(const RenderOptions& options) {
  return options.fit != Fit::Drawn && !options.camera;
}

SceneState::Framed framedPartOf(const model::StagedScene& staged, const std::optional<shading::GroundShadow>& shadow,
                                const raster::Execution& execution, bool castsShadow) {
  SceneState::Framed framed{model::framedInstances(staged), {}};
  if (!castsShadow) return framed;
  if (shadow && framed.instances.size() == staged.instances.size()) {
    framed.shadowOutline = shadow->outline();
  } else {
    scene::Scene casters = staged;  // NOLINT(cppcoreguidelines-slicing): its pieces would no longer match.
    casters.instances = framed.instances;
    framed.shadowOutline = shading::GroundShadow(casters, execution).outline();
  }
  return framed;
}

}  // namespace

SceneState::SceneState(Model loaded, const RenderOptions& options, const raster::Execution& execution)
    : model(std::move(loaded)), staging(stagingOf(model, options)) {
  const ModelState& state = Access::stateOf(model);
  const library::ColorTable& colors = state.library->parts.colors();
  staged = model::stageScene(state.assembly, *state.graph.root().file, colors, staging);
  if (staged.instances.empty()) return;
  if (options.shadow) shadow.emplace(staged, execution);
  drawn = framedPartOf(staged, shadow, execution, options.shadow);
  if (fitsAllSteps(options))
    allSteps = framedPartOf(model::stageAllSteps(state.assembly, colors, staging), {}, execution, options.shadow);
}

bool SceneState::serves(const RenderOptions& options) const {
  return staging == stagingOf(model, options) && options.shadow == shadow.has_value() &&
         (allSteps || !fitsAllSteps(options));
}

}  // namespace detail

PreparedScene::PreparedScene(const Model& model, const RenderOptions& options) {
  detail::validateStaging(options);
  withThreads(options.threads,
              [&] { state_ = std::make_shared<detail::SceneState>(model, options, detail::executionOf(options)); });
}

bool PreparedScene::empty() const {
  return state_->staged.instances.empty();
}

BoundingBox PreparedScene::bounds() const {
  if (empty()) return {};
  const WideBox box = scene::boundsOf(state_->drawn.instances);
  return {toArray(box.low), toArray(box.high)};
}

double PreparedScene::extentAlong(const Vector3& direction, const Vector3& origin) const {
  return empty() ? 0 : scene::extentAlong(state_->drawn.instances, toVector(direction), toVector(origin));
}

double PreparedScene::radiusAround(const Vector3& center) const {
  return empty() ? 0 : scene::radiusAround(state_->drawn.instances, toVector(center));
}

}  // namespace brickshot
