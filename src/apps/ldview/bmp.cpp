#include "apps/ldview/bmp.hpp"

#include <cstdint>

namespace brickshot::ldview {

std::string encodeBmp(const Image& image) {
  constexpr std::uint32_t kHeaderBytes = 54;
  constexpr std::uint32_t kInfoBytes = 40;
  constexpr std::uint32_t kOnePlaneOf24Bits = 1U | 24U << 16U;
  constexpr std::uint32_t kPixelsPerMetre = 2835;
  const auto width = static_cast<std::uint32_t>(image.width());
  const auto height = static_cast<std::uint32_t>(image.height());
  const std::uint32_t padding = width % 4;
  const std::uint32_t pixelBytes = (3 * width + padding) * height;

  std::string file = "BM";
  for (const std::uint32_t field : {kHeaderBytes + pixelBytes, 0U, kHeaderBytes, kInfoBytes, width, height,
                                    kOnePlaneOf24Bits, 0U, pixelBytes, kPixelsPerMetre, kPixelsPerMetre, 0U, 0U}) {
    for (unsigned shift = 0; shift < 32; shift += 8) file += static_cast<char>(field >> shift);
  }
  for (int y = image.height() - 1; y >= 0; --y) {
    for (int x = 0; x < image.width(); ++x) {
      const Rgba pixel = image.at(x, y);
      for (const std::uint8_t channel : {pixel.b, pixel.g, pixel.r}) file += static_cast<char>(channel);
    }
    file.append(padding, '\0');
  }
  return file;
}

}  // namespace brickshot::ldview
