#include "raster/depth_map.hpp"

#include <cassert>

#include "raster/rasterizer.hpp"

namespace brickshot::raster {

void drawDepthMap(const scene::Scene& scene, const DepthPass& pass, std::span<float> z) {
  const auto width = static_cast<std::size_t>(pass.width);
  assert(pass.viewpoint.ortho && z.size() == width * static_cast<std::size_t>(pass.height));
  const Frame frame(scene, {.viewpoint = pass.viewpoint,
                            .width = pass.width,
                            .height = pass.height,
                            .faces = pass.faces,
                            .execution = pass.execution});
  const auto unitsPerCell = static_cast<float>(1 / frame.cellsPerUnit);
  drawTiles(frame, [&](const Tile& tile) {
    // A cell is two texels each way.
    const glm::ivec2 corner = tile.corner * 2;
    const glm::ivec2 size = glm::min(tile.size * 2, glm::ivec2(pass.width, pass.height) - corner);
    for (int y = 0; y < size.y; ++y) {
      const std::span<float> row =
          z.subspan(static_cast<std::size_t>(corner.y + y) * width + static_cast<std::size_t>(corner.x));
      for (int x = 0; x < size.x; ++x) {
        const int lane = x / 2 % 2 * kCellSamples + y % 2 * 2 + x % 2;
        const float depth = tile.opaque[Tile::groupAt(x / 4, y / 2)].depth[static_cast<std::size_t>(lane)];
        if (depth > kFarDepth) row[static_cast<std::size_t>(x)] = -depth * unitsPerCell;
      }
    }
  });
}

}  // namespace brickshot::raster
