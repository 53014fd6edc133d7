#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

#include "image/material.hpp"
#include "ldraw/words.hpp"

namespace brickshot::ldraw {

using ColorCode = std::uint32_t;
/// Stands for the colour of the line that refers to the file.
constexpr ColorCode kMainColor = 16;
/// Stands for that colour's edge colour.
constexpr ColorCode kEdgeColor = 24;
/// A direct colour is one of these plus 0xRRGGBB.
constexpr ColorCode kDirectOpaque = 0x2000000;
constexpr ColorCode kDirectClear = 0x3000000;

struct Color {
  std::string name;
  ColorCode code = 0;
  Material material;
  Rgba edge;
  /// Set where the definition gives its edge as another colour's code; it then wins over `edge`.
  std::optional<ColorCode> edgeCode{};
};

std::optional<ColorCode> parseAnyColorCode(std::string_view word);

/// The same, without a call for a few digits, which nearly every code is.
inline std::optional<ColorCode> parseColorCode(std::string_view word) {
  ColorCode code = 0;
  // Nine digits cannot overflow.
  bool areDigits = !word.empty() && word.size() <= std::numeric_limits<ColorCode>::digits10;
  for (std::size_t at = 0; areDigits && at < word.size(); ++at) {
    areDigits = word[at] >= '0' && word[at] <= '9';
    code = code * 10 + static_cast<ColorCode>(word[at] - '0');
  }
  return areDigits ? code : parseAnyColorCode(word);
}

/// Reads what follows "0 !COLOUR"; nothing if it is malformed.
std::optional<Color> parseColorDefinition(Words words);

/// The colour that a code spells by itself: a direct colour or a legacy blend.
std::optional<Color> spelledColor(ColorCode code);

/// Plain plastic, with edges that show on it.
Color plainColor(Rgba value, ColorCode code);

}  // namespace brickshot::ldraw
