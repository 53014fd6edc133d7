#pragma once

#include <glm/vec4.hpp>
#include <vector>

#include "brickshot/image.hpp"
#include "image/deep_image.hpp"
#include "support/math.hpp"

namespace brickshot {

/// An image with its mipmaps. Positions run from 0,0 at its top left to 1,1; samples are linear and premultiplied.
class Texture {
 public:
  /// The image must not be empty.
  explicit Texture(Image image);

  /// The mean over a footprint that spans `across` and `down`. Clear outside the image, unless it `wraps` sideways.
  [[nodiscard]] glm::vec4 sample(vec2 position, vec2 across, vec2 down, bool wraps) const;
  [[nodiscard]] const Image& image() const { return image_; }
  [[nodiscard]] std::uint64_t memoryBytes() const { return image_.pixels().size() * 7; }

 private:
  [[nodiscard]] glm::ivec2 sizeOf(std::size_t level) const;
  [[nodiscard]] glm::vec4 texel(std::size_t level, int x, int y) const;
  [[nodiscard]] glm::vec4 bilinear(std::size_t level, vec2 position, bool wraps) const;
  [[nodiscard]] DeepImage halved(std::size_t level) const;

  Image image_;
  /// Levels from 1 on, already linear and premultiplied.
  std::vector<DeepImage> smaller_;
};

}  // namespace brickshot
