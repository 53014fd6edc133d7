#include "api/crop.hpp"

#include <algorithm>

namespace brickshot::detail {

void cropRendering(Rendering& rendering, Rgba empty, int margin) {
  Image& image = rendering.image;
  int left = image.width();
  int top = image.height();
  int right = 0;
  int bottom = 0;
  for (int y = 0; y < image.height(); ++y) {
    int first = 0;
    int end = image.width();
    while (first < end && image.at(first, y) == empty) ++first;
    while (first < end && image.at(end - 1, y) == empty) --end;
    if (first == end) continue;
    left = std::min(left, first);
    right = std::max(right, end);
    top = std::min(top, y);
    bottom = y + 1;
  }
  if (bottom == 0) return;
  left = std::max(left - margin, 0);
  top = std::max(top - margin, 0);
  const int width = std::min(right + margin, image.width()) - left;
  const int height = std::min(bottom + margin, image.height()) - top;

  const auto cropBuffer = [&](auto& buffer) {
    if (buffer.empty()) return;
    auto kept = buffer.begin();
    for (std::ptrdiff_t y = top; y < top + height; ++y) {
      for (int x = left; x < left + width; ++x) *kept++ = buffer.begin()[y * image.width() + x];
    }
    buffer.erase(kept, buffer.end());
  };
  cropBuffer(rendering.depth);
  cropBuffer(rendering.normals);
  cropBuffer(rendering.ids);
  image.crop(left, top, width, height);
  rendering.projection.centerX -= left;
  rendering.projection.centerY -= top;
}

}  // namespace brickshot::detail
