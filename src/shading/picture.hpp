#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "raster/tile.hpp"
#include "shading/canvas.hpp"

namespace brickshot::shading {

class GroundShadow;
class Rays;

enum class LightModel : std::uint8_t { Classic, Catalog, Studio };

/// How what is visible is coloured.
struct Style {
  /// Unset: each paint shows its own colour exactly.
  bool lit = true;
  /// Towards the main light, with x right, y up and z at the viewer.
  std::optional<dvec3> light{};
  bool ambientOcclusion = false;
  Rgba background{};
  LightModel model = LightModel::Classic;
  /// At the scene that is drawn. The studio and ambient occlusion need them.
  const Rays* rays = nullptr;
  /// The shadow that will be laid under the picture, or null. In the studio, parts mirror it.
  const GroundShadow* ground = nullptr;

  [[nodiscard]] bool castsRays() const { return lit && (ambientOcclusion || model == LightModel::Studio); }
};

/// The unit vector towards the main light, in the world's axes, for a viewpoint with this rotation.
dvec3 towardsKeyLight(const Style& style, const dmat3& rotation);

/// Sees each tile that may show something, on the thread that drew it.
using TileObserver = std::function<void(const raster::Frame&, const raster::Tile&)>;

/// Finds what the pass sees, shades it, and writes it to the canvas, which has the pass's size and is already filled
/// with the background's emptyPixel. The pass's face rules are set here.
raster::Counts drawPicture(const scene::Scene& scene, raster::Pass pass, const Style& style, const Canvas& canvas,
                           const TileObserver& observer);

}  // namespace brickshot::shading
