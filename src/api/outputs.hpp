#pragma once

#include "brickshot/scene.hpp"
#include "raster/frame.hpp"
#include "raster/tile.hpp"
#include "shading/canvas.hpp"

namespace brickshot::detail {

/// Where one picture and its buffers go: to the caller's memory, or else to the Rendering's own.
class Outputs {
 public:
  /// Clears them. `target` may be null. Throws Error if it is too small.
  Outputs(Rendering& rendering, const RenderTarget* target, const RenderOptions& options, Rgba background);

  [[nodiscard]] const shading::Canvas& canvas() const { return canvas_; }
  /// May be called for several tiles at once.
  void fillBuffers(const raster::Frame& frame, const raster::Tile& tile) const;
  /// Empty unless the options ask for them.
  [[nodiscard]] std::span<const std::uint32_t> ids() const { return ids_; }

 private:
  shading::Canvas canvas_;
  /// From the eye to the depth that tiles count from.
  double distance_;
  std::span<float> depth_;
  std::span<std::array<float, 3>> normals_;
  std::span<std::uint32_t> ids_;
};

}  // namespace brickshot::detail
