#include "ldraw/names.hpp"

#include <array>

#include "ldraw/text.hpp"
#include "support/unicode.hpp"

namespace brickshot::ldraw {
namespace {

struct Accent {
  char32_t mark;
  std::u32string_view composed;
  std::u32string_view bases;
};

constexpr std::array<Accent, 13> kAccents{{
    {0x300, U"àèìòù", U"aeiou"},
    {0x301, U"áéíóúýćĺńŕśźάέήίόύώ", U"aeiouyclnrszαεηιουω"},
    {0x302, U"âêîôûĉĝĥĵŝŵŷ", U"aeioucghjswy"},
    {0x303, U"ãñõĩũ", U"anoiu"},
    {0x304, U"āēīōū", U"aeiou"},
    {0x306, U"ăĕğĭŏŭй", U"aegiouи"},
    {0x307, U"ċėġż", U"cegz"},
    {0x308, U"äëïöüÿёї", U"aeiouyеі"},
    {0x30A, U"åů", U"au"},
    {0x30B, U"őű", U"ou"},
    {0x30C, U"čďěľňřšťž", U"cdelnrstz"},
    {0x327, U"çģķļņŗşţ", U"cgklnrst"},
    {0x328, U"ąęįų", U"aeiu"},
}};

/// For the Latin, Greek and Cyrillic alphabets. ICU knows them all, but loading it takes longer than a thumbnail.
char32_t lowerLetter(char32_t c) {
  const auto within = [c](char32_t first, char32_t last) { return c >= first && c <= last; };
  if (within(U'A', U'Z') || (within(0xC0, 0xDE) && c != 0xD7) || within(0x391, 0x3AB) || within(0x410, 0x42F)) {
    return c + 0x20;
  }
  if (within(0x100, 0x12F) || within(0x132, 0x137) || within(0x14A, 0x177)) return c | 1U;
  if (within(0x139, 0x148) || within(0x179, 0x17E)) return c + (c & 1U);
  if (within(0x400, 0x40F)) return c + 0x50;
  if (c == 0xA0) return U' ';  // As decodeText reads it.
  if (c == 0x178) return 0xFF;
  return c == 0x3C2 ? 0x3C3 : c;
}

/// macOS stores a letter and its accent apart, and other systems store them as one.
void appendDecomposed(std::string& text, char32_t letter) {
  for (const Accent& accent : kAccents) {
    if (const std::size_t at = accent.composed.find(letter); at != std::u32string_view::npos) {
      appendUtf8(text, accent.bases[at]);
      appendUtf8(text, accent.mark);
      return;
    }
  }
  appendUtf8(text, letter);
}

}  // namespace

std::string nameKey(std::string_view name) {
  std::string key;
  while (!name.empty()) {
    const char32_t letter = lowerLetter(takeCharacter(name));
    if (letter >= 0x80) {
      appendDecomposed(key, letter);
    } else if (letter != U'/' && letter != U'\\') {
      key += static_cast<char>(letter);
    } else if (key == "." || key.ends_with("/.")) {
      key.pop_back();
    } else if (!key.ends_with('/')) {
      key += '/';
    }
  }
  return key;
}

bool isAbsoluteName(std::string_view key) {
  return key.starts_with('/') || (key.size() > 2 && key.substr(1, 2) == ":/");
}

bool staysInside(std::string_view key) {
  const bool climbs =
      key == ".." || key.starts_with("../") || key.ends_with("/..") || key.find("/../") != std::string_view::npos;
  return !key.empty() && !climbs && !isAbsoluteName(key) && key.find('\0') == std::string_view::npos;
}

}  // namespace brickshot::ldraw
