#include "image/plain_png.hpp"

#include <libdeflate.h>

#include <random>

#include "helpers/catch.hpp"
#include "helpers/png_builder.hpp"
#include "image/png_format.hpp"

namespace brickshot::test {
namespace {

/// A PNG of these filtered lines, in two IDAT chunks.
std::string pngOfLines(PngSize size, PngColor color, const std::string& lines, const std::string& chunks = "") {
  libdeflate_compressor* compressor = libdeflate_alloc_compressor(1);
  std::string stream(libdeflate_zlib_compress_bound(compressor, lines.size()), '\0');
  stream.resize(libdeflate_zlib_compress(compressor, lines.data(), lines.size(), stream.data(), stream.size()));
  libdeflate_free_compressor(compressor);
  const std::string head = buildPng({static_cast<int>(size.width), static_cast<int>(size.height), color});
  return head.substr(0, kPngHeadSize) + chunks + buildPngChunk("IDAT", stream.substr(0, 3)) +
         buildPngChunk("IDAT", stream.substr(3)) + buildPngChunk("IEND", "");
}

}  // namespace

TEST_CASE("the plain decoder agrees with libspng under every filter", "[image]") {
  const PngSize size = GENERATE(PngSize{1, 1}, PngSize{1, 70}, PngSize{2, 33}, PngSize{37, 60});
  const unsigned channels = GENERATE(3U, 4U);
  // Few values make ties and flat areas, and many make overflows.
  const unsigned values = GENERATE(2U, 256U);
  std::mt19937 random(size.height + values);
  std::string lines;
  for (unsigned y = 0; y < size.height; ++y) {
    lines += static_cast<char>(random() % 5);
    for (unsigned at = 0; at < size.width * channels; ++at) lines += static_cast<char>(random() % values);
  }
  const PngColor color = channels == 3 ? PngColor::Rgb : PngColor::Rgba;
  // A suggested palette changes no pixel, but makes the file one for libspng.
  const std::string withPalette = pngOfLines(size, color, lines, buildPngChunk("PLTE", "abc"));
  REQUIRE_FALSE(decodePlainPng(withPalette, size).has_value());
  CHECK((decodePlainPng(pngOfLines(size, color, lines), size) == decodePng(withPalette)));
}

TEST_CASE("the plain decoder declines an unknown filter, and too few or too many lines", "[image]") {
  const std::string lines = GENERATE(as<std::string>(), "\1abc\5abc", "\1abc", "\1abc\1abc\1abc");
  CHECK_FALSE(decodePlainPng(pngOfLines({1, 2}, PngColor::Rgb, lines), {1, 2}).has_value());
}

}  // namespace brickshot::test
