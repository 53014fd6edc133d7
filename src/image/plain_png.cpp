#include "image/plain_png.hpp"

#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <bit>
#include <climits>
#include <cstdlib>
#include <cstring>
#include <string>
#include <vector>

#include "image/big_endian.hpp"
#include "image/png_format.hpp"

namespace brickshot {
namespace {

/// A pixel's four bytes, in the order that they have in memory.
using PixelWord = std::uint32_t;
using PixelBytes = std::array<std::uint8_t, 4>;

/// 3 or 4; 0 for a file that is not plain.
std::size_t plainChannels(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (readBigEndian(bytes.substr(kPngSignature.size())) != 13) return 0;
  // Depth, colour type, compression, filtering, interlacing.
  const std::string_view kind = bytes.substr(kPngBitDepthAt, 5);
  if (kind == "\x08\x06\0\0\0"sv) return 4;
  return kind == "\x08\x02\0\0\0"sv ? 3 : 0;
}

/// The data of all IDAT chunks, unless a checksum is wrong or another chunk bears on the pixels.
std::optional<std::string> pixelStream(std::string_view bytes) {
  std::string stream;
  std::string_view rest = bytes.substr(kPngSignature.size());
  for (bool first = true; rest.size() >= kPngChunkFrame; first = false) {
    const std::size_t length = readBigEndian(rest);
    if (length > rest.size() - kPngChunkFrame) break;
    const std::string_view type = rest.substr(4, 4);
    const bool ignorable = type[0] >= 'a' && type[0] <= 'z' && type != "tRNS";
    if (!ignorable) {
      if (libdeflate_crc32(0, type.data(), 4 + length) != readBigEndian(rest.substr(8 + length))) break;
      if (type == "IEND" && length == 0) return stream;
      if (type != "IDAT" && !first) break;
      if (!first) stream += rest.substr(8, length);
    }
    rest.remove_prefix(length + kPngChunkFrame);
  }
  return std::nullopt;
}

bool inflateExactly(std::string_view stream, std::span<std::byte> target) {
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  return inflater && libdeflate_zlib_decompress(inflater.get(), stream.data(), stream.size(), target.data(),
                                                target.size(), nullptr) == LIBDEFLATE_SUCCESS;
}

/// Byte by byte, without carries.
PixelWord addBytes(PixelWord a, PixelWord b) {
  return ((a & 0x7F7F7F7FU) + (b & 0x7F7F7F7FU)) ^ ((a ^ b) & 0x80808080U);
}

PixelWord averageBytes(PixelWord a, PixelWord b) {
  return (a & b) + ((a ^ b) >> 1U & 0x7F7F7F7FU);
}

PixelWord paethBytes(PixelWord left, PixelWord above, PixelWord corner) {
  // These two settle every pixel of a flat area.
  if (above == corner) return left;
  if (left == corner) return above;
  PixelWord nearest = 0;
  for (unsigned shift = 0; shift < 32; shift += 8) {
    const int a = static_cast<std::uint8_t>(left >> shift);
    const int b = static_cast<std::uint8_t>(above >> shift);
    const int c = static_cast<std::uint8_t>(corner >> shift);
    const int fromA = std::abs(b - c);
    const int fromB = std::abs(a - c);
    const int fromC = std::abs(a + b - 2 * c);
    const int other = fromB <= fromC ? b : c;
    nearest |= static_cast<PixelWord>(fromA <= std::min(fromB, fromC) ? a : other) << shift;
  }
  return nearest;
}

template <std::size_t kChannels, typename Predict>
void unfilterWith(const std::byte* filtered, const Rgba* rowAbove, std::span<Rgba> row, Predict predict) {
  constexpr auto kAddedAlpha = std::bit_cast<PixelWord>(PixelBytes{0, 0, 0, kChannels == 3 ? 255 : 0});
  PixelWord left = 0;
  PixelWord corner = 0;
  for (std::size_t x = 0; x < row.size(); ++x) {
    PixelBytes delta{};
    std::memcpy(delta.data(), filtered + x * kChannels, kChannels);
    const auto above = std::bit_cast<PixelWord>(rowAbove[x]);
    left = addBytes(std::bit_cast<PixelWord>(delta), predict(left, above, corner)) | kAddedAlpha;
    corner = above;
    std::memcpy(static_cast<void*>(&row[x]), &left, sizeof(left));
  }
}

/// `line` is a filter's number and a filtered row. False if there is no such filter.
template <std::size_t kChannels>
bool unfilterLine(const std::byte* line, const Rgba* rowAbove, std::span<Rgba> row) {
  const auto apply = [&](auto predict) {
    unfilterWith<kChannels>(line + 1, rowAbove, row, predict);
    return true;
  };
  switch (std::to_integer<int>(*line)) {
    case 0:
      return apply([](PixelWord, PixelWord, PixelWord) { return PixelWord{0}; });
    case 1:
      return apply([](PixelWord left, PixelWord, PixelWord) { return left; });
    case 2:
      return apply([](PixelWord, PixelWord above, PixelWord) { return above; });
    case 3:
      return apply([](PixelWord left, PixelWord above, PixelWord) { return averageBytes(left, above); });
    case 4:
      return apply([](PixelWord left, PixelWord above, PixelWord corner) { return paethBytes(left, above, corner); });
    default:
      return false;
  }
}

}  // namespace

std::optional<Image> decodePlainPng(std::string_view bytes, PngSize size) {
  const std::size_t channels = plainChannels(bytes);
  if (channels == 0 || size.height > INT_MAX / 2) return std::nullopt;
  const std::optional<std::string> stream = pixelStream(bytes);
  if (!stream) return std::nullopt;

  // The lines are inflated into the end of the image itself. With a spare byte for each, the rows that are written
  // from its start never overtake them.
  const std::size_t width = size.width;
  const std::size_t height = size.height;
  Image image(static_cast<int>(width), static_cast<int>(height + height / (width * sizeof(Rgba)) + 1));
  const std::size_t lineBytes = 1 + width * channels;
  const std::span<std::byte> lines = std::as_writable_bytes(image.pixels()).last(height * lineBytes);
  if (!inflateExactly(*stream, lines)) return std::nullopt;

  const auto unfilter = channels == 4 ? unfilterLine<4> : unfilterLine<3>;
  const std::vector<Rgba> clearRow(width);
  const Rgba* rowAbove = clearRow.data();
  for (std::size_t y = 0; y < height; ++y) {
    const std::span<Rgba> row = image.pixels().subspan(y * width, width);
    if (!unfilter(&lines[y * lineBytes], rowAbove, row)) return std::nullopt;
    rowAbove = row.data();
  }
  image.crop(0, 0, static_cast<int>(width), static_cast<int>(height));
  return image;
}

}  // namespace brickshot
