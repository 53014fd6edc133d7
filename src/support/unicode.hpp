#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace brickshot {

enum class Encoding { Bytes, Utf16Little, Utf16Big };

/// By a text's byte-order mark, or else by its first two characters, which must then be ASCII.
Encoding encodingOf(std::string_view start);

/// Removes one character from text that is not empty. If that is not well-formed UTF-8, removes a byte and gives
/// nothing.
std::optional<char32_t> takeUtf8(std::string_view& text);
void appendUtf8(std::string& text, char32_t character);

/// Whether a unit of UTF-16 is the first of two, and the character that two make.
constexpr bool startsSurrogatePair(char32_t unit) {
  return (unit & 0xFC00U) == 0xD800;
}
constexpr char32_t joinSurrogates(char32_t first, char32_t second) {
  return 0x10000 + ((first & 0x3FFU) << 10U) + (second & 0x3FFU);
}

}  // namespace brickshot
