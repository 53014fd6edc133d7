#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace brickshot {

/// An sRGB colour with straight (not premultiplied) alpha.
struct Rgba {
  std::uint8_t r = 0;
  std::uint8_t g = 0;
  std::uint8_t b = 0;
  std::uint8_t a = 0;
  friend bool operator==(Rgba, Rgba) = default;
};

/// Rows of pixels from top to bottom, without padding. Any number of threads may read one image.
class Image {
 public:
  Image() = default;
  /// A fully clear image. Throws Error for a negative size.
  Image(int width, int height);
  Image(const Image& other);
  Image(Image&& other) noexcept;
  Image& operator=(const Image& other);
  Image& operator=(Image&& other) noexcept;
  ~Image() = default;

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  [[nodiscard]] std::span<Rgba> pixels() { return {pixels_.get(), offset(0, height_)}; }
  [[nodiscard]] std::span<const Rgba> pixels() const { return {pixels_.get(), offset(0, height_)}; }
  /// The position must lie inside the image.
  [[nodiscard]] Rgba& at(int x, int y) { return pixels_.get()[offset(x, y)]; }
  [[nodiscard]] Rgba at(int x, int y) const { return pixels_.get()[offset(x, y)]; }

  /// Keeps only this rectangle, in place. Throws Error unless it lies inside the image.
  void crop(int left, int top, int width, int height);

  friend bool operator==(const Image& a, const Image& b);

 private:
  struct Release {
    std::size_t bytes;
    void operator()(Rgba* pixels) const noexcept;
  };
  [[nodiscard]] std::size_t offset(int x, int y) const {
    return static_cast<std::size_t>(y) * static_cast<std::size_t>(width_) + static_cast<std::size_t>(x);
  }

  int width_ = 0;
  int height_ = 0;
  std::unique_ptr<Rgba, Release> pixels_;
};

/// The bytes of an 8-bit RGBA PNG. They depend on the pixels alone. Throws Error for an empty image.
std::string encodePng(const Image& image);

/// The bytes of a JPEG of quality 1 to 100. JPEG has no alpha, so the image is laid over white.
std::string encodeJpeg(const Image& image, int quality = 90);

/// Reads a PNG of any colour type and depth. Throws Error: BadInput if damaged, Limit past `maxPixels`.
Image decodePng(std::string_view bytes, std::uint64_t maxPixels = std::uint64_t{1} << 28U);

/// Writes JPEG if the name ends in .jpg or .jpeg, lossless WebP for .webp, else PNG. The file appears whole or not at
/// all.
void saveImage(const Image& image, const std::filesystem::path& path, int jpegQuality = 90);

}  // namespace brickshot
