#include "image/small_png.hpp"

#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <memory>
#include <new>
#include <optional>
#include <unordered_map>
#include <vector>

#include "image/encoding_rules.hpp"
#include "image/png_chunk.hpp"
#include "image/png_format.hpp"

namespace brickshot {
namespace {

/// As numbered in the PNG specification, sections 6.1 and 9.2.
enum class ColorType : std::uint8_t { Rgb = 2, Indexed = 3, Rgba = 6 };
enum class LineFilter : std::uint8_t { None = 0, Sub = 1, Up = 2, Paeth = 4 };

/// A picture's samples as a PNG stores them.
struct PngSamples {
  ColorType type = ColorType::Rgba;
  std::size_t pixelBytes = 4;
  std::vector<std::uint8_t> bytes;
  std::string paletteChunks;
};

std::optional<PngSamples> indexedSamples(const Image& image) {
  constexpr std::size_t kMostColors = 256;
  PngSamples samples{ColorType::Indexed, 1, {}, {}};
  std::unordered_map<std::uint32_t, std::uint8_t> indices;
  std::string colors;
  std::string alphas;
  for (const Rgba pixel : image.pixels()) {
    const auto [entry, isNew] = indices.try_emplace(std::bit_cast<std::uint32_t>(pixel), indices.size());
    if (indices.size() > kMostColors) return std::nullopt;
    if (isNew) {
      colors += {static_cast<char>(pixel.r), static_cast<char>(pixel.g), static_cast<char>(pixel.b)};
      alphas += static_cast<char>(pixel.a);
    }
    samples.bytes.push_back(entry->second);
  }
  samples.paletteChunks = pngChunk("PLTE", colors) + pngChunk("tRNS", alphas);
  return samples;
}

PngSamples directSamples(const Image& image, bool withAlpha) {
  PngSamples samples{withAlpha ? ColorType::Rgba : ColorType::Rgb, withAlpha ? 4U : 3U, {}, {}};
  samples.bytes.reserve(image.pixels().size() * samples.pixelBytes);
  for (const Rgba pixel : image.pixels()) {
    samples.bytes.insert(samples.bytes.end(), {pixel.r, pixel.g, pixel.b});
    if (withAlpha) samples.bytes.push_back(pixel.a);
  }
  return samples;
}

int predictedSample(LineFilter filter, int left, int above, int corner) {
  if (filter != LineFilter::Paeth) return filter == LineFilter::Sub ? left : filter == LineFilter::Up ? above : 0;
  const int estimate = left + above - corner;
  return std::min({left, above, corner}, [&](int a, int b) { return std::abs(a - estimate) < std::abs(b - estimate); });
}

std::vector<std::uint8_t> filteredLines(const PngSamples& samples, std::size_t width, LineFilter filter) {
  const std::size_t step = samples.pixelBytes;
  const std::size_t rowBytes = width * step;
  const std::vector<std::uint8_t> clearRow(rowBytes);
  std::vector<std::uint8_t> lines(samples.bytes.size() / rowBytes * (rowBytes + 1));
  std::uint8_t* next = lines.data();
  const std::uint8_t* above = clearRow.data();
  for (std::size_t start = 0; start < samples.bytes.size(); start += rowBytes) {
    const std::uint8_t* row = &samples.bytes[start];
    *next++ = static_cast<std::uint8_t>(filter);
    for (std::size_t at = 0; at < rowBytes; ++at) {
      const int predicted = at < step ? predictedSample(filter, 0, above[at], 0)
                                      : predictedSample(filter, row[at - step], above[at], above[at - step]);
      *next++ = static_cast<std::uint8_t>(row[at] - predicted);
    }
    above = row;
  }
  return lines;
}

std::string zlibStream(const std::vector<std::uint8_t>& text, int level) {
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(level), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  std::string stream(libdeflate_zlib_compress_bound(compressor.get(), text.size()), '\0');
  stream.resize(libdeflate_zlib_compress(compressor.get(), text.data(), text.size(), stream.data(), stream.size()));
  return stream;
}

std::string smallPngOf(const Image& image, const PngSamples& samples) {
  constexpr int kTrialLevel = 4;
  // The first level that parses near-optimally.
  constexpr int kFinalLevel = 10;
  constexpr std::size_t kLongestChunk = std::size_t{1} << 30U;
  requireEncodable(image, "PNG", kPngLongestSide);
  const auto lines = [&](LineFilter filter) {
    return filteredLines(samples, static_cast<std::size_t>(image.width()), filter);
  };
  // Flat shading does best unfiltered, and gradients do not, so each filter gets a quick trial.
  std::pair best(SIZE_MAX, LineFilter::None);
  for (const LineFilter filter : {LineFilter::None, LineFilter::Sub, LineFilter::Up, LineFilter::Paeth}) {
    best = std::min(best, {zlibStream(lines(filter), kTrialLevel).size(), filter});
  }
  const std::string stream = zlibStream(lines(best.second), kFinalLevel);

  const std::string header = bigEndian(static_cast<std::uint32_t>(image.width())) +
                             bigEndian(static_cast<std::uint32_t>(image.height())) +
                             std::string{8, static_cast<char>(samples.type), 0, 0, 0};
  std::string file = std::string(kPngSignature) + pngChunk("IHDR", header) + samples.paletteChunks;
  for (std::size_t start = 0; start < stream.size(); start += kLongestChunk) {
    file += pngChunk("IDAT", std::string_view(stream).substr(start, kLongestChunk));
  }
  return file + pngChunk("IEND");
}

}  // namespace

std::string encodeSmallPng(const Image& image) {
  if (const std::optional<PngSamples> indexed = indexedSamples(image)) return smallPngOf(image, *indexed);
  const bool isOpaque = std::ranges::all_of(image.pixels(), [](Rgba pixel) { return pixel.a == 255; });
  return smallPngOf(image, directSamples(image, !isOpaque));
}

std::string encodeSmallRgbaPng(const Image& image) {
  return smallPngOf(image, directSamples(image, true));
}

}  // namespace brickshot
