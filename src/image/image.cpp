#include "brickshot/image.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "brickshot/diagnostics.hpp"
#include "platform/memory.hpp"

namespace brickshot {

void Image::Release::operator()(Rgba* pixels) const noexcept {
  platform::freeZeros(pixels, bytes);
}

Image::Image(int width, int height) : width_(width), height_(height) {
  if (width < 0 || height < 0) throw Error(ErrorKind::BadOption, "an image cannot have a negative size");
  const std::size_t bytes = offset(0, height) * sizeof(Rgba);
  pixels_ = {static_cast<Rgba*>(platform::allocateZeros(bytes)), Release{bytes}};
}

Image::Image(const Image& other) : Image(other.width_, other.height_) {
  std::ranges::copy(other.pixels(), pixels_.get());
}

Image::Image(Image&& other) noexcept
    : width_(std::exchange(other.width_, 0)),
      height_(std::exchange(other.height_, 0)),
      pixels_(std::move(other.pixels_)) {}

Image& Image::operator=(const Image& other) {
  if (this != &other) *this = Image(other);
  return *this;
}

Image& Image::operator=(Image&& other) noexcept {
  width_ = std::exchange(other.width_, 0);
  height_ = std::exchange(other.height_, 0);
  pixels_ = std::move(other.pixels_);
  return *this;
}

void Image::crop(int left, int top, int width, int height) {
  if (std::min({left, top, width, height}) < 0 || width > width_ - left || height > height_ - top) {
    throw Error(ErrorKind::BadOption, "the crop lies outside the image");
  }
  const auto rowLength = static_cast<std::size_t>(width);
  for (int y = 0; y < height; ++y) {
    std::memmove(pixels_.get() + static_cast<std::size_t>(y) * rowLength, pixels_.get() + offset(left, top + y),
                 rowLength * sizeof(Rgba));
  }
  width_ = width;
  height_ = height;
}

bool operator==(const Image& a, const Image& b) {
  return a.width_ == b.width_ && a.height_ == b.height_ && std::ranges::equal(a.pixels(), b.pixels());
}

}  // namespace brickshot
