#pragma once

#include <cstdint>

#include "brickshot/image.hpp"

namespace brickshot {

/// From 0xRRGGBB.
constexpr Rgba opaque(std::uint32_t rgb) {
  return {static_cast<std::uint8_t>(rgb >> 16U), static_cast<std::uint8_t>(rgb >> 8U), static_cast<std::uint8_t>(rgb),
          255};
}

enum class Finish : std::uint8_t { Plastic, Chrome, Metal, MatteMetal, Pearl, Rubber, Fabric, Glitter, Speckle };

/// How a surface looks.
struct Material {
  Rgba color;
  Finish finish = Finish::Plastic;
  /// How much it glows, from 0 to 255.
  std::uint8_t luminance = 0;
  /// The flakes of glitter or the spots of speckle: their colour, share of the surface, and size in LDU.
  Rgba grainColor{};
  float grainShare = 0;
  float grainSize = 1;

  friend bool operator==(const Material&, const Material&) = default;
};

}  // namespace brickshot
