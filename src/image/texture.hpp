#pragma once

#include <atomic>
#include <glm/vec4.hpp>
#include <mutex>
#include <vector>

#include "brickshot/image.hpp"
#include "image/deep_image.hpp"
#include "support/math.hpp"

namespace brickshot {

/// An image with its mipmaps, which are made when a picture first needs them. Thread-safe.
/// Positions run from 0,0 at its top left to 1,1; samples are linear and premultiplied.
class Texture {
 public:
  /// The image must not be empty.
  explicit Texture(Image image);

  /// The mean over a footprint that spans `across` and `down`. Clear outside the image, unless it `wraps` sideways.
  [[nodiscard]] glm::vec4 sample(vec2 position, vec2 across, vec2 down, bool wraps) const;
  [[nodiscard]] const Image& image() const { return image_; }
  /// Four bytes a pixel, and eight for each of the third as many in its mipmaps.
  [[nodiscard]] std::uint64_t memoryBytes() const { return image_.pixels().size() * 7; }

 private:
  /// From 1 up to `lastLevel_`.
  [[nodiscard]] const DeepImage& mipmap(std::size_t level) const;
  void makeMipmaps() const;

  Image image_;
  /// The level of one texel. Level 0 is the image.
  std::size_t lastLevel_;
  mutable std::mutex mutex_;
  mutable std::atomic<bool> hasMipmaps_ = false;
  /// Levels from 1 on, already linear and premultiplied.
  mutable std::vector<DeepImage> mipmaps_;
};

}  // namespace brickshot
