#include "helpers/png_builder.hpp"

#include <libdeflate.h>

#include <array>

#include "image/big_endian.hpp"
#include "image/png_format.hpp"

namespace brickshot::test {
namespace {

struct InterlacePass {
  int left, top, stepX, stepY;
};

std::string packPngRow(const PngRecipe& recipe, const InterlacePass& pass, int y) {
  const int channels = static_cast<int>(recipe.samples.size()) / (recipe.width * recipe.height);
  std::string row(1, '\0');
  unsigned pending = 0;
  int pendingBits = 0;
  for (int x = pass.left; x < recipe.width; x += pass.stepX) {
    for (int channel = 0; channel < channels; ++channel) {
      const int index = (y * recipe.width + x) * channels + channel;
      pending = pending << recipe.depth | recipe.samples.at(static_cast<std::size_t>(index));
      for (pendingBits += recipe.depth; pendingBits >= 8; pendingBits -= 8) {
        row += static_cast<char>(pending >> (pendingBits - 8));
      }
    }
  }
  if (pendingBits > 0) row += static_cast<char>(pending << (8 - pendingBits));
  return row;
}

}  // namespace

std::string buildPngChunk(const std::string& type, const std::string& data) {
  const std::string body = type + data;
  return bigEndian(static_cast<std::uint32_t>(data.size())) + body +
         bigEndian(libdeflate_crc32(0, body.data(), body.size()));
}

std::string buildPng(const PngRecipe& recipe) {
  std::vector<InterlacePass> passes{{0, 0, 1, 1}};
  if (recipe.interlaced) {
    passes = {{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4}, {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}};
  }
  std::string raw;
  for (const InterlacePass& pass : passes) {
    for (int y = pass.top; y < recipe.height && pass.left < recipe.width; y += pass.stepY) {
      raw += packPngRow(recipe, pass, y);
    }
  }
  libdeflate_compressor* compressor = libdeflate_alloc_compressor(6);
  std::string stream(libdeflate_zlib_compress_bound(compressor, raw.size()), '\0');
  stream.resize(libdeflate_zlib_compress(compressor, raw.data(), raw.size(), stream.data(), stream.size()));
  libdeflate_free_compressor(compressor);

  const std::string header = bigEndian(static_cast<std::uint32_t>(recipe.width)) +
                             bigEndian(static_cast<std::uint32_t>(recipe.height)) + static_cast<char>(recipe.depth) +
                             static_cast<char>(recipe.color) + bigEndian(recipe.interlaced ? 1 : 0, 3);
  return std::string(kPngSignature) + buildPngChunk("IHDR", header) + recipe.chunks + buildPngChunk("IDAT", stream) +
         buildPngChunk("IEND", "");
}

}  // namespace brickshot::test
