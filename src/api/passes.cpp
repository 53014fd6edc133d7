#include "api/passes.hpp"

#include "shading/line_width.hpp"

namespace brickshot::detail {
namespace {

raster::OptionalLineRule optionalLineRuleOf(OptionalLines lines) {
  using Rule = raster::OptionalLineRule;
  if (lines == OptionalLines::Auto) return Rule::Silhouettes;
  return lines == OptionalLines::All ? Rule::All : Rule::None;
}

shading::LightModel lightModelOf(Look look) {
  using shading::LightModel;
  if (look == Look::Classic) return LightModel::Classic;
  return look == Look::Catalog ? LightModel::Catalog : LightModel::Studio;
}

}  // namespace

raster::Execution executionOf(const RenderOptions& options) {
  raster::Execution execution{.earlyCulling = options.earlyCulling, .cancelled = options.cancelled};
  if (options.simd == Simd::Scalar) execution.instructionSet = raster::InstructionSet::Scalar;
  return execution;
}

raster::Pass passOf(const scene::Scene& scene, const scene::Viewpoint& viewpoint, const RenderOptions& options,
                    const raster::Execution& execution) {
  raster::Pass pass{.viewpoint = viewpoint,
                    .width = options.width,
                    .height = options.height,
                    .samples = options.samples,
                    .cullsBackFaces = options.cull,
                    .flatNormals = options.shading == Shading::Flat,
                    .wireframe = options.mode == Mode::Wireframe,
                    .optionalLines = optionalLineRuleOf(options.optionalLines),
                    .execution = execution};
  const bool linesAreThePicture = options.mode == Mode::LineArt || options.mode == Mode::Wireframe;
  if (options.lineWidth) {
    pass.lineWidth = *options.lineWidth;
  } else if (options.look == Look::Catalog && !linesAreThePicture) {
    pass.lineWidth = shading::boldLineWidth(scene, pass);
  } else {
    pass.lineWidth = shading::automaticLineWidth(scene, pass, linesAreThePicture);
  }
  return pass;
}

shading::Style styleOf(const RenderOptions& options) {
  shading::Style style{
      .lit = options.shading != Shading::Unlit && (options.mode == Mode::Solid || options.mode == Mode::Bfc),
      .ambientOcclusion = options.ambientOcclusion,
      .background = options.background};
  if (style.lit && options.mode == Mode::Solid) style.model = lightModelOf(options.look);
  if (options.light) style.light = toVector(*options.light);
  return style;
}

RenderStats statsOf(const scene::Scene& scene, const raster::Counts& counts, const raster::Execution& execution) {
  return {.simdTarget = raster::nameOf(execution.instructionSet),
          .instances = scene.instances.size(),
          .instancesOutsideView = counts.instancesOutsideView,
          .instanceTests = counts.instanceTests,
          .instancesOccluded = counts.instancesOccluded,
          .clusterTests = counts.clusterTests,
          .clustersTurnedAway = counts.clustersTurnedAway,
          .clustersOccluded = counts.clustersOccluded,
          .triangleTests = counts.triangleTests,
          .trianglesBackFacing = counts.trianglesBackFacing,
          .trianglesDrawn = counts.trianglesDrawn,
          .optionalLinesHidden = counts.optionalLinesHidden,
          .linesDrawn = counts.linesDrawn};
}

}  // namespace brickshot::detail
