#include "support/unicode.hpp"

#include <array>
#include <cassert>

namespace brickshot {

Encoding encodingOf(std::string_view start) {
  if (start.starts_with("\xFF\xFE")) return Encoding::Utf16Little;
  if (start.starts_with("\xFE\xFF")) return Encoding::Utf16Big;
  const auto zerosAt = [start](std::size_t at) {
    return start.size() >= 4 && start[at] == 0 && start[at + 2] == 0 && start[1 - at] != 0 && start[3 - at] != 0;
  };
  if (zerosAt(1)) return Encoding::Utf16Little;
  return zerosAt(0) ? Encoding::Utf16Big : Encoding::Bytes;
}

// RFC 3629, section 3.
std::optional<char32_t> takeUtf8(std::string_view& text) {
  assert(!text.empty());
  const auto byteAt = [text](std::size_t index) -> char32_t { return static_cast<unsigned char>(text[index]); };
  const char32_t lead = byteAt(0);
  const std::size_t length = 1U + (lead >= 0xC2 ? 1U : 0U) + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  constexpr std::array<char32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  bool valid = lead < 0x80 || (length > 1 && lead < 0xF5 && length <= text.size());
  char32_t character = length == 1 ? lead : lead & (0x7FU >> length);
  for (std::size_t index = 1; valid && index < length; ++index) {
    valid = (byteAt(index) & 0xC0U) == 0x80;
    character = character << 6U | (byteAt(index) & 0x3FU);
  }
  valid = valid && character >= kLeast[length] && character <= 0x10FFFF && (character & ~0x7FFU) != 0xD800;
  text.remove_prefix(valid ? length : 1);
  return valid ? std::optional(character) : std::nullopt;
}

void appendUtf8(std::string& text, char32_t character) {
  constexpr std::array<char32_t, 4> kLead{0, 0xC0, 0xE0, 0xF0};
  unsigned rest = (character >= 0x80 ? 1U : 0U) + (character >= 0x800 ? 1U : 0U) + (character >= 0x10000 ? 1U : 0U);
  text += static_cast<char>(kLead[rest] | character >> (6 * rest));
  while (rest-- > 0) text += static_cast<char>(0x80U | ((character >> (6 * rest)) & 0x3FU));
}

}  // namespace brickshot
