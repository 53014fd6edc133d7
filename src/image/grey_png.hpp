#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace brickshot {

/// The bytes of a PNG of 16-bit grey, which stb_image_write cannot make.
std::string encodeGrey16Png(int width, int height, std::span<const std::uint16_t> levels);

}  // namespace brickshot
