#include "brickshot/scene.hpp"

#include <algorithm>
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
          .color = colorFor(model, options),
          .mode = options.mode,
          .lit = options.shading != Shading::Unlit,
          .edges = options.edges,
          .edgeColor = options.edgeColor,
          .keepColoredLines = options.keepColoredLines,
          .seams = options.seams,
          .fade = options.fade,
          .highlight = options.highlight,
          .highlightColor = options.highlightColor,
          .tellsInstancesApart = options.idBuffer,
          .boldEdges = styleOf(options).model == shading::LightModel::Catalog};
}

bool fitsAllSteps(const RenderOptions& options) {
  return options.fit != Fit::Drawn && !options.camera;
}

bool needsTree(const RenderOptions& options) {
  return options.shadow || styleOf(options).castsRays();
}

}  // namespace

SceneState::SceneState(Model loaded, const RenderOptions& options, const model::StepPieces* pieces)
    : model(std::move(loaded)), staging(stagingOf(model, options)) {
  const ModelState& state = Access::stateOf(model);
  const library::ColorTable& colors = state.library->parts.colors();
  staged = pieces != nullptr ? model::stageStep(state.assembly, *pieces, colors, staging)
                             : model::stageScene(state.assembly, *state.graph.root().file, colors, staging);
  if (staged.instances.empty()) return;
  if (needsTree(options)) tree.emplace(staged, options.cancelled);
  if (std::ranges::any_of(staged.pieces, &model::Piece::unframed)) framedCopies = model::framedInstances(staged);
  framed = framedCopies.empty() ? std::span(staged.instances) : framedCopies;
  if (fitsAllSteps(options)) allSteps = model::framedInstances(model::stageAllSteps(state.assembly, colors, staging));
}

bool SceneState::serves(const RenderOptions& options) const {
  return staging == stagingOf(model, options) && (tree || !needsTree(options)) && (allSteps || !fitsAllSteps(options));
}

}  // namespace detail

PreparedScene::PreparedScene(const Model& model, const RenderOptions& options) {
  detail::validateStaging(options);
  withThreads(options.threads, [&] { state_ = std::make_shared<detail::SceneState>(model, options); });
}

bool PreparedScene::serves(const RenderOptions& options) const {
  return state_->serves(options);
}

bool PreparedScene::empty() const {
  return state_->staged.instances.empty();
}

BoundingBox PreparedScene::bounds() const {
  if (empty()) return {};
  const WideBox box = scene::boundsOf(state_->framed);
  return {toArray(box.low), toArray(box.high)};
}

double PreparedScene::extentAlong(const Vector3& direction, const Vector3& origin) const {
  return empty() ? 0 : scene::extentAlong(state_->framed, toVector(direction), toVector(origin));
}

double PreparedScene::radiusAround(const Vector3& center) const {
  return empty() ? 0 : scene::radiusAround(state_->framed, toVector(center));
}

}  // namespace brickshot
