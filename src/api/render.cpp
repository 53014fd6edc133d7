#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "api/crop.hpp"
#include "api/framing.hpp"
#include "api/passes.hpp"
#include "api/render_with.hpp"
#include "api/state.hpp"
#include "api/validation.hpp"
#include "ldraw/steps.hpp"
#include "model/staging.hpp"
#include "raster/buffers.hpp"
#include "shading/picture.hpp"
#include "shading/shadow.hpp"

namespace brickshot {
namespace {

using detail::ModelState;
using Clock = std::chrono::steady_clock;

std::uint32_t chosenStep(const ldraw::File& root, const RenderOptions& options) {
  const std::uint32_t steps = ldraw::stepCount(root);
  if (!options.step) return steps;
  if (*options.step >= 1 && static_cast<std::uint32_t>(*options.step) <= steps)
    return static_cast<std::uint32_t>(*options.step);
  throw Error(ErrorKind::BadOption,
              fmt::format("{}: there is no step {}; the last is {}", root.label, *options.step, steps));
}

scene::Viewpoint chooseViewpoint(const ModelState& state, const scene::Scene& scene, std::uint32_t step,
                                 const RenderOptions& options, const std::optional<shading::GroundShadow>& shadow) {
  if (options.camera) return detail::placeViewpoint({scene.instances}, options);
  const View view = options.view.value_or(View{});
  dmat3 rotation = viewFromAngles(view.latitude, view.longitude);
  if (!options.view) rotation = ldraw::viewFromFile(*state.graph.root().file, step, rotation);

  std::vector<dvec3> shadowOutline;
  const bool seesGround = rotation[1].z > 0;
  if (options.fit == Fit::Drawn) {
    if (shadow && seesGround) shadowOutline = shadow->outline();
    return detail::fitViewpoint({scene.instances, shadowOutline}, rotation, options);
  }
  const scene::StagedScene whole = scene::stageAllSteps(state.assembly, state.library->parts.colors(), options);
  if (shadow && (seesGround || options.fit == Fit::Sphere))
    shadowOutline = shading::GroundShadow(whole, detail::executionOf(options)).outline();
  return detail::fitViewpoint({whole.instances, shadowOutline}, rotation, options);
}

void allocateBuffers(Rendering& rendering, const RenderOptions& options, Rgba background) {
  rendering.image = Image(options.width, options.height);
  if (background.a != 0) std::ranges::fill(rendering.image.pixels(), background);
  const std::size_t pixels = rendering.image.pixels().size();
  if (options.depthBuffer) rendering.depth.assign(pixels, std::numeric_limits<float>::infinity());
  if (options.normalBuffer) rendering.normals.resize(pixels);
  if (options.idBuffer) rendering.ids.resize(pixels);
}

void fillBuffers(Rendering& rendering, const RenderOptions& options, const raster::Frame& frame,
                 const raster::Tile& tile) {
  if (!options.depthBuffer && !options.normalBuffer && !options.idBuffer) return;
  for (const raster::SurfacePixel& pixel : raster::surfacePixelsOf(frame, tile)) {
    if (options.depthBuffer) rendering.depth[pixel.index] = static_cast<float>(rendering.projection.distance + pixel.z);
    if (options.normalBuffer) rendering.normals[pixel.index] = {pixel.normal.x, 0 - pixel.normal.y, 0 - pixel.normal.z};
    if (options.idBuffer) rendering.ids[pixel.index] = frame.scene.paints[pixel.paint].instance + 1;
  }
}

void labelInstances(Rendering& rendering, const scene::StagedScene& scene, const ldraw::Color& mainColor) {
  for (const scene::Piece* piece : scene.pieces) {
    const ldraw::Color& color = piece->color.definition != nullptr ? *piece->color.definition : mainColor;
    rendering.instances.push_back({piece->node->file->name, color.code, color.name, color.material.color});
  }
  auto id = rendering.ids.begin();
  for (int y = 0; y < rendering.image.height(); ++y) {
    for (int x = 0; x < rendering.image.width(); ++x, ++id) {
      if (*id == 0) continue;
      InstanceLabel& label = rendering.instances[*id - 1];
      if (label.pixels++ == 0) label.box = {x, y, x, y};
      label.box = {std::min(label.box[0], x), label.box[1], std::max(label.box[2], x + 1), y + 1};
    }
  }
}

}  // namespace

Rendering detail::renderWith(const raster::Execution& execution, const Model& model, const RenderOptions& options) {
  const Clock::time_point start = Clock::now();
  const ModelState& state = Access::stateOf(model);
  validate(options, state.limits);
  const ldraw::File& root = *state.graph.root().file;
  const ldraw::ColorTable& colors = state.library->parts.colors();
  const std::uint32_t step = chosenStep(root, options);
  const scene::StagedScene scene = scene::stageScene(state.assembly, root, step, colors, options);
  if (scene.instances.empty())
    throw Error(ErrorKind::BadInput, fmt::format("{}: nothing to draw at step {}", root.label, step));

  std::optional<shading::GroundShadow> shadow;
  if (options.shadow) shadow.emplace(scene, execution);
  const scene::Viewpoint viewpoint = chooseViewpoint(state, scene, step, options, shadow);
  shading::Style style = styleOf(options);
  // The background goes under the shadow, so it comes last.
  if (shadow) style.background = {};
  const Clock::time_point staged = Clock::now();

  Rendering rendering;
  rendering.projection = projectionOf(viewpoint, options.width, options.height);
  allocateBuffers(rendering, options, style.background);
  const shading::Canvas canvas = shading::Canvas::of(rendering.image);
  const raster::Counts counts = shading::drawPicture(
      scene, passOf(scene, viewpoint, options, execution), style, canvas,
      [&](const raster::Frame& frame, const raster::Tile& tile) { fillBuffers(rendering, options, frame, tile); });
  rendering.stats = statsOf(scene, counts, execution);
  if (shadow) shadow->layUnder(canvas, viewpoint, options.background);
  if (options.crop)
    cropRendering(rendering, shading::emptyPixel(options.background),
                  static_cast<int>(std::lround(options.margin.value_or(0))));
  if (options.idBuffer) labelInstances(rendering, scene, scene::chosenColor(options.color, colors));
  rendering.stats.sceneSeconds = std::chrono::duration<double>(staged - start).count();
  rendering.stats.drawSeconds = std::chrono::duration<double>(Clock::now() - staged).count();
  return rendering;
}

Rendering render(const Model& model, const RenderOptions& options) {
  return detail::renderWith(detail::executionOf(options), model, options);
}

}  // namespace brickshot
