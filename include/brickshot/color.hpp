#pragma once

#include <cstdint>
#include <string>

#include "brickshot/image.hpp"

namespace brickshot {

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

/// An LDraw colour code with what it stands for.
struct ColorDefinition {
  std::uint32_t code = 0;
  /// Such as "Dark_Red"; "#RRGGBB" for a direct, blended or unknown colour.
  std::string name;
  Material material;
  Rgba edge;
};

}  // namespace brickshot
