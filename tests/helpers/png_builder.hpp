#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace brickshot::test {

enum class PngColor : std::uint8_t { Gray = 0, Rgb = 2, Palette = 3, GrayAlpha = 4, Rgba = 6 };

/// A PNG of any kind, as other programs write them.
struct PngRecipe {
  int width = 1;
  int height = 1;
  PngColor color = PngColor::Rgba;
  int depth = 8;
  /// Each channel of each pixel, row by row.
  std::vector<unsigned> samples = {};
  /// Whole chunks to put before the pixels.
  std::string chunks = {};
  bool interlaced = false;
};

std::string buildPng(const PngRecipe& recipe);
std::string buildPngChunk(const std::string& type, const std::string& data);

}  // namespace brickshot::test
