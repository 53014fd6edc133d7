#include "api/outputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "raster/buffers.hpp"

namespace brickshot::detail {
namespace {

[[noreturn]] void throwTooSmall(const char* what, const RenderOptions& options) {
  throw Error(ErrorKind::BadOption,
              fmt::format("the target's {} too small for a picture of {}x{}", what, options.width, options.height),
              "size");
}

shading::Canvas canvasIn(const RenderTarget& target, const RenderOptions& options) {
  const auto width = static_cast<std::size_t>(options.width);
  const auto rowsAfterFirst = static_cast<std::size_t>(options.height) - 1;
  const std::size_t stride = target.stride == 0 || rowsAfterFirst == 0 ? width : target.stride;
  if (stride < width || target.pixels.size() < width || (target.pixels.size() - width) / stride < rowsAfterFirst)
    throwTooSmall("pixels or stride are", options);
  return {target.pixels.data(), options.width, options.height, static_cast<std::ptrdiff_t>(stride)};
}

template <class Item>
std::span<Item> clearedBuffer(std::span<Item> given, std::vector<Item>& own, const Item& blank,
                              const RenderOptions& options) {
  const std::size_t pixels = static_cast<std::size_t>(options.width) * static_cast<std::size_t>(options.height);
  if (given.empty()) {
    own.assign(pixels, blank);
    return own;
  }
  if (given.size() < pixels) throwTooSmall("buffer is", options);
  std::ranges::fill(given.first(pixels), blank);
  return given.first(pixels);
}

}  // namespace

Outputs::Outputs(Rendering& rendering, const RenderTarget* target, const RenderOptions& options, Rgba background)
    : distance_(rendering.projection.distance) {
  if (target == nullptr) rendering.image = Image(options.width, options.height);
  canvas_ = target == nullptr ? shading::Canvas::of(rendering.image) : canvasIn(*target, options);
  const RenderTarget given = target != nullptr ? *target : RenderTarget{};
  if (options.depthBuffer)
    depth_ = clearedBuffer(given.depth, rendering.depth, std::numeric_limits<float>::infinity(), options);
  if (options.normalBuffer) normals_ = clearedBuffer(given.normals, rendering.normals, {}, options);
  if (options.idBuffer) ids_ = clearedBuffer(given.ids, rendering.ids, {}, options);
  // A new image is clear already, and pages that nothing is drawn on are then never touched.
  if (target == nullptr && background.a == 0) return;
  for (int y = 0; y < canvas_.height; ++y)
    std::fill_n(&canvas_.at(0, y), canvas_.width, shading::emptyPixel(background));
}

void Outputs::fillBuffers(const raster::Frame& frame, const raster::Tile& tile) const {
  if (depth_.empty() && normals_.empty() && ids_.empty()) return;
  for (const raster::SurfacePixel& pixel : raster::surfacePixelsOf(frame, tile)) {
    if (!depth_.empty()) depth_[pixel.index] = static_cast<float>(distance_ + pixel.z);
    if (!normals_.empty()) normals_[pixel.index] = {pixel.normal.x, 0 - pixel.normal.y, 0 - pixel.normal.z};
    if (!ids_.empty()) ids_[pixel.index] = frame.scene.paints[pixel.paint].instance + 1;
  }
}

}  // namespace brickshot::detail
