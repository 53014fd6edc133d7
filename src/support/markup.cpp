#include "support/markup.hpp"

namespace brickshot {
namespace {

constexpr std::string_view kReplacementCharacter = "\xEF\xBF\xBD";

/// The length of the UTF-8 character that a non-empty text begins with; 0 if it is malformed.
std::size_t characterLength(std::string_view text) {
  const auto byteAt = [text](std::size_t index) { return static_cast<unsigned char>(text[index]); };
  const unsigned lead = byteAt(0);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  std::size_t length = 2;
  if (lead >= 0xE0) length = lead >= 0xF0 ? 4 : 3;
  if (text.size() < length) return 0;
  unsigned code = lead & (0x7FU >> length);
  for (std::size_t index = 1; index < length; ++index) {
    if ((byteAt(index) & 0xC0U) != 0x80) return 0;
    code = code << 6U | (byteAt(index) & 0x3FU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return overlong || surrogate || code > 0x10FFFF ? 0 : length;
}

/// `character` is one well-formed character.
std::string_view markupFor(std::string_view character) {
  switch (character.front()) {
    case '&':
      return "&amp;";
    case '<':
      return "&lt;";
    case '>':
      return "&gt;";
    case '"':
      return "&quot;";
    case '\'':
      return "&#39;";
    // Within an attribute, XML would read these three as spaces.
    case '\t':
      return "&#9;";
    case '\n':
      return "&#10;";
    case '\r':
      return "&#13;";
    default:
      const bool control = static_cast<unsigned char>(character.front()) < 0x20;
      const bool noncharacter = character == "\xEF\xBF\xBE" || character == "\xEF\xBF\xBF";
      return control || noncharacter ? kReplacementCharacter : character;
  }
}

template <typename Rewrite>
std::string rewriteCharacters(std::string_view text, Rewrite rewrite) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const std::size_t length = characterLength(text);
    result += length == 0 ? kReplacementCharacter : rewrite(text.substr(0, length));
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return result;
}

}  // namespace

std::string validUtf8(std::string_view text) {
  return rewriteCharacters(text, [](std::string_view character) { return character; });
}

std::string escapeMarkup(std::string_view text) {
  return rewriteCharacters(text, markupFor);
}

}  // namespace brickshot
