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
                            .depthOnly = true,
                            .execution = pass.execution});
  const auto unitsPerCell = static_cast<float>(1 / frame.cellsPerUnit);
  drawTiles(frame, [&](const Tile& tile) {
    // A group is four texels across and two down, in the order of its samples.
    constexpr Lanes<int> kTexelX{0, 1, 0, 1, 2, 3, 2, 3};
    constexpr Lanes<int> kTexelY{0, 0, 1, 1, 0, 0, 1, 1};
    for (int row = 0; row < tile.size.y; ++row) {
      for (int column = 0; 2 * column < tile.size.x; ++column) {
        const std::size_t group = Tile::groupAt(column, row);
        const unsigned samples = tile.opaqueSamples[group];
        if (samples == 0) continue;
        const glm::ivec2 corner = (tile.corner + glm::ivec2(2 * column, row)) * 2;
        const bool isWhole = samples == 0xFF && corner.x + 4 <= pass.width && corner.y + 2 <= pass.height;
#pragma GCC unroll 8
        for (std::size_t lane = 0; lane < scene::kBlockSize; ++lane) {
          const glm::ivec2 texel = corner + glm::ivec2(kTexelX[lane], kTexelY[lane]);
          if (!isWhole && ((samples >> lane & 1U) == 0 || texel.x >= pass.width || texel.y >= pass.height)) continue;
          z[static_cast<std::size_t>(texel.y) * width + static_cast<std::size_t>(texel.x)] =
              -tile.opaque[group].depth[lane] * unitsPerCell;
        }
      }
    }
  });
}

}  // namespace brickshot::raster
