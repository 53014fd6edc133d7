#pragma once

#include <cstdint>

#include "brickshot/color.hpp"

namespace brickshot {

/// From 0xRRGGBB.
constexpr Rgba opaque(std::uint32_t rgb) {
  return {static_cast<std::uint8_t>(rgb >> 16U), static_cast<std::uint8_t>(rgb >> 8U), static_cast<std::uint8_t>(rgb),
          255};
}

}  // namespace brickshot
