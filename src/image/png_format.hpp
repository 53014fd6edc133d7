#pragma once

#include <cstddef>
#include <string_view>

namespace brickshot {

constexpr std::string_view kPngSignature = "\x89PNG\r\n\x1a\n";
/// What surrounds a chunk's data: length and type before it, checksum after it.
constexpr std::size_t kPngChunkFrame = 12;
/// The signature and the IHDR chunk, with which every file begins, and the places of that chunk's fields.
constexpr std::size_t kPngHeadSize = 33;
constexpr std::size_t kPngHeadTypeAt = 12;
constexpr std::size_t kPngWidthAt = 16;
constexpr std::size_t kPngHeightAt = 20;
constexpr std::size_t kPngBitDepthAt = 24;
/// The longest that we write, since stb counts a row's bytes, and those of its stream, in an int.
constexpr int kPngLongestSide = 1 << 28;

}  // namespace brickshot
