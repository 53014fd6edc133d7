#include "apps/ldview/numbers.hpp"

#include <charconv>
#include <cmath>
#include <cstdlib>
#include <string>

#include "support/strings.hpp"

namespace brickshot::ldview {

std::optional<double> plainNumber(std::string_view text) {
  const std::string word = toLower(text);
  if (word == "true" || word == "yes") return 1;
  if (word == "false" || word == "no") return 0;
  for (const std::string_view prefix : {"0x", "dword:"}) {
    if (!word.starts_with(prefix)) continue;
    const auto value = parseUnsigned(word.substr(prefix.size()), 16);
    return value ? std::optional(static_cast<double>(*value)) : std::nullopt;
  }
  return parseNumber(word);
}

std::optional<double> leadingNumber(std::string_view text, NumberKind kind) {
  if (kind == NumberKind::Whole) {
    const std::string terminated(text);
    char* end = nullptr;
    const auto value = static_cast<double>(std::strtoll(terminated.c_str(), &end, 0));
    return end == terminated.c_str() ? std::nullopt : std::optional(value);
  }
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const bool isRead = std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc();
  return isRead && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::vector<double> leadingNumbers(std::string_view text) {
  std::vector<double> values;
  for (const std::string_view piece : split(text, ',')) {
    if (const auto value = leadingNumber(piece, NumberKind::Decimal)) values.push_back(*value);
    if (!parseNumber(piece)) break;
  }
  return values;
}

}  // namespace brickshot::ldview
