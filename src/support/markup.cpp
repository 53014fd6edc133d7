#include "support/markup.hpp"

#include "support/unicode.hpp"

namespace brickshot {
namespace {

constexpr std::string_view kReplacementCharacter = "\xEF\xBF\xBD";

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

}  // namespace

std::string escapeMarkup(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const char* const start = text.data();
    const bool isWellFormed = takeUtf8(text).has_value();
    result += isWellFormed ? markupFor({start, text.data()}) : kReplacementCharacter;
  }
  return result;
}

}  // namespace brickshot
