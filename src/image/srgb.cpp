#include "image/srgb.hpp"

#include <algorithm>

namespace brickshot {
namespace {

/// Without std::pow, whose rounding differs between systems.
constexpr double decodeSrgb(double encoded) {
  if (encoded <= 0.04045) return encoded / 12.92;
  const double base = (encoded + 0.055) / 1.055;
  const double square = base * base;
  double fifthRoot = 1;
  for (int round = 0; round < 16; ++round)
    fifthRoot = (4 * fifthRoot + square / (fifthRoot * fifthRoot * fifthRoot * fifthRoot)) / 5;
  return square * fifthRoot;
}

template <std::size_t kCount>
constexpr std::array<float, kCount> linearTable(double offset) {
  std::array<float, kCount> table{};
  for (std::size_t value = 0; value < kCount; ++value)
    table[value] = static_cast<float>(decodeSrgb((static_cast<double>(value) + offset) / 255));
  return table;
}

constexpr std::array<float, 255> kHalfwayPoints = linearTable<255>(0.5);

}  // namespace

constexpr std::array<float, 256> kLinearFromSrgb = linearTable<256>(0);

std::uint8_t srgbFromLinear(float linear) {
  return static_cast<std::uint8_t>(std::ranges::upper_bound(kHalfwayPoints, linear) - kHalfwayPoints.begin());
}

Rgba mixColors(Rgba from, Rgba to, float share) {
  const auto mix = [share](std::uint8_t a, std::uint8_t b) {
    return srgbFromLinear(kLinearFromSrgb[a] * (1 - share) + kLinearFromSrgb[b] * share);
  };
  return {mix(from.r, to.r), mix(from.g, to.g), mix(from.b, to.b), from.a};
}

float luminanceOf(Rgba color) {
  return 0.2126F * kLinearFromSrgb[color.r] + 0.7152F * kLinearFromSrgb[color.g] + 0.0722F * kLinearFromSrgb[color.b];
}

}  // namespace brickshot
