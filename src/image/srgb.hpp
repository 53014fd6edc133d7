#pragma once

#include <array>
#include <cstdint>

#include "image/material.hpp"

namespace brickshot {

/// The linear light, from 0 to 1, of each sRGB value.
extern const std::array<float, 256> kLinearFromSrgb;

/// The nearest sRGB value.
std::uint8_t srgbFromLinear(float linear);

/// Moves a colour towards another by a share from 0 to 1, in linear light. It keeps its alpha.
Rgba mixColors(Rgba from, Rgba to, float share);

/// In linear light.
float luminanceOf(Rgba color);

}  // namespace brickshot
