#include "shading/picture.hpp"

#include <cassert>
#include <utility>

#include "raster/rasterizer.hpp"
#include "shading/kernels.hpp"
#include "shading/studio.hpp"

namespace brickshot::shading {

raster::Counts drawPicture(const scene::Scene& scene, raster::Pass pass, const Style& style, const Canvas& canvas,
                           const TileObserver& observer) {
  assert(canvas.width == pass.width && canvas.height == pass.height);
  assert(style.rays != nullptr || !style.castsRays());
  std::vector<Reflectance> reflectances;
  reflectances.reserve(scene.paints.size());
  pass.faces.clear();
  const bool inStudio = style.model == LightModel::Studio;
  for (const scene::Paint& paint : scene.paints) {
    const Reflectance& terms = reflectances.emplace_back(reflectanceOf(paint, style.lit));
    pass.faces.push_back(inStudio ? StudioShader::faceRuleOf(terms) : faceRuleOf(terms));
  }
  const raster::Frame frame(scene, std::move(pass));
  const Lighting lighting(frame, std::move(reflectances), style);
  std::optional<StudioShader> studio;
  if (inStudio) studio.emplace(lighting, style);
  const Kernels& kernels = shading::kernelsFor(frame.pass.execution.instructionSet);
  return raster::drawTiles(frame, [&](const raster::Tile& tile) {
    if (studio) {
      kernels.shadeStudio(*studio, lighting, tile, canvas);
    } else {
      kernels.shadeClassic(lighting, tile, canvas);
    }
    if (observer) observer(frame, tile);
  });
}

}  // namespace brickshot::shading
