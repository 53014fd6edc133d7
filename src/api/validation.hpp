#pragma once

#include "brickshot/render.hpp"

namespace brickshot::detail {

constexpr int kLongestSide = 65535;
constexpr double kNarrowestFov = 0.001;
constexpr double kWidestFov = 170;
constexpr double kWidestLine = 64;
constexpr double kWidestSeam = 10;

/// Throws Error for an option that is out of range, or a picture past the limit.
void validate(const RenderOptions& options, const Limits& limits);

}  // namespace brickshot::detail
