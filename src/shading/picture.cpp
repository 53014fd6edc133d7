#include "shading/picture.hpp"

#include <cassert>
#include <utility>

#include "raster/rasterizer.hpp"
#include "shading/kernels.hpp"

namespace brickshot::shading {

raster::Counts drawPicture(const scene::Scene& scene, raster::Pass pass, const Style& style, const Canvas& canvas,
                           const TileObserver& observer) {
  assert(canvas.width == pass.width && canvas.height == pass.height);
  std::vector<Reflectance> reflectances;
  reflectances.reserve(scene.paints.size());
  pass.faces.clear();
  for (const scene::Paint& paint : scene.paints)
    pass.faces.push_back(faceRuleOf(reflectances.emplace_back(reflectanceOf(paint, style.lit))));
  const raster::Frame frame(scene, std::move(pass));
  const Lighting lighting(frame, std::move(reflectances), style);
  const Kernels& kernels = shading::kernelsFor(frame.pass.execution.instructionSet);
  return raster::drawTiles(frame, [&](const raster::Tile& tile) {
    kernels.shadeClassic(lighting, tile, canvas);
    if (observer) observer(frame, tile);
  });
}

}  // namespace brickshot::shading
