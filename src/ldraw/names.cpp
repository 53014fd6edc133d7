#include "ldraw/names.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>

#include "ldraw/text.hpp"
#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace brickshot::ldraw {
namespace {

/// No character decomposes into more than four.
constexpr std::size_t kLongestDecomposition = 4;

/// Not Unicode's full case folding, under which "maße" and "masse" would be one file.
char32_t lowerLetter(char32_t letter) {
  if (letter < 0x80) return letter >= U'A' && letter <= U'Z' ? letter - U'A' + U'a' : letter;
  if (letter == U'\u00A0') return U' ';  // As decodeText reads it.
  if (letter == U'ς') return U'σ';
  return static_cast<char32_t>(utf8proc_tolower(static_cast<utf8proc_int32_t>(letter)));
}

/// macOS stores a letter and its accents apart, and other systems store them as one.
void appendDecomposed(std::string& text, char32_t letter) {
  std::array<utf8proc_int32_t, kLongestDecomposition> parts{};
  const utf8proc_ssize_t count = utf8proc_decompose_char(static_cast<utf8proc_int32_t>(letter), parts.data(),
                                                         parts.size(), UTF8PROC_DECOMPOSE, nullptr);
  for (utf8proc_ssize_t index = 0; index < std::min(count, std::ssize(parts)); ++index)
    appendUtf8(text, static_cast<char32_t>(parts[static_cast<std::size_t>(index)]));
}

}  // namespace

std::string nameKey(std::string_view name) {
  const auto isPlain = [](char c) { return static_cast<unsigned char>(c) < 0x80 && c != '/' && c != '\\'; };
  if (std::ranges::all_of(name, isPlain)) return toLower(name);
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
