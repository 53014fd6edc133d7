#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace brickshot {

constexpr bool isBlank(char c) {
  return c == ' ' || c == '\t';
}

/// Without leading and trailing spaces, tabs and line ends.
constexpr std::string_view trim(std::string_view text) {
  const auto isSpace = [](char c) { return isBlank(c) || c == '\r' || c == '\n'; };
  while (!text.empty() && isSpace(text.front())) text.remove_prefix(1);
  while (!text.empty() && isSpace(text.back())) text.remove_suffix(1);
  return text;
}

/// Only ASCII letters change, whatever the locale.
constexpr char lowerAscii(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

std::string toLower(std::string_view text);
constexpr bool equalsIgnoringCase(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lowerAscii, lowerAscii);
}
/// The trimmed pieces between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);
/// With control characters replaced by '?', so that a file's text cannot steer a terminal or forge a log line.
std::string printable(std::string_view text);
/// The start of a text from the input, short enough for a message.
std::string excerpt(std::string_view text);

/// The whole text as one finite number, in any locale.
std::optional<double> parseNumber(std::string_view text);
/// The whole text as digits in this base.
std::optional<std::uint64_t> parseUnsigned(std::string_view text, int base = 10);

}  // namespace brickshot
