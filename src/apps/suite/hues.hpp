#pragma once

#include <array>
#include <bitset>
#include <string>
#include <string_view>

#include "brickshot/image.hpp"

// Judges a picture by which colours it shows, whatever its lighting, background and framing.
namespace brickshot::suite {

/// Together they cover the colour wheel.
constexpr std::array<std::string_view, 6> kHueNames{"red", "yellow", "green", "cyan", "blue", "magenta"};

using Hues = std::bitset<kHueNames.size()>;

/// Names with commas between them. Throws an Error of kind BadOption for one that is not in kHueNames.
Hues parseHues(std::string_view names);

/// The hues of the picture, without greys, stray pixels, and colour that reaches the border, which is background.
Hues huesIn(const Image& image);

struct HueRule {
  Hues drawn;
  Hues hidden;

  /// Such as "green is not drawn; red is drawn but should be hidden"; empty if the rule holds.
  [[nodiscard]] std::string faults(Hues found) const;
};

}  // namespace brickshot::suite
