#include "apps/ldview/keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "apps/common/line_reader.hpp"
#include "brickshot/diagnostics.hpp"
#include "support/strings.hpp"

namespace brickshot::ldview {
namespace {

/// Qt quotes values that hold commas, and some callers quote paths as if for a shell.
std::string_view unquoted(std::string_view text) {
  text = trim(text);
  return text.size() >= 2 && text.starts_with('"') && text.ends_with('"') ? text.substr(1, text.size() - 2) : text;
}

std::string withSlashes(std::string text) {
  std::ranges::replace(text, '\\', '/');
  return text;
}

std::optional<double> parseKeyNumber(std::string_view text) {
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

}  // namespace

void Keys::add(std::string_view name, std::string_view value) {
  values_.emplace(withSlashes(toLower(unquoted(name))), unquoted(value));
}

void Keys::addIniFile(const std::filesystem::path& path) {
  LineReader lines(path);
  std::string prefix;
  while (const auto line = lines.next()) {
    const std::string_view text = *line;
    const std::size_t equals = text.find('=');
    if (text.starts_with('[')) {
      const std::string_view heading = trim(text.substr(1, text.find(']') - 1));
      prefix = equalsIgnoringCase(heading, "General") ? "" : std::string(heading) + '/';
    } else if (!text.starts_with(';') && equals != std::string_view::npos) {
      add(prefix + std::string(unquoted(text.substr(0, equals))), text.substr(equals + 1));
    }
  }
}

std::string Keys::text(std::string_view name) const {
  const auto found = values_.find(toLower(name));
  return found == values_.end() ? "" : found->second;
}

std::optional<double> Keys::number(std::string_view name) const {
  if (!has(name)) return std::nullopt;
  const auto value = parseKeyNumber(text(name));
  if (!value) refuse(name, "a number");
  return value;
}

double Keys::number(std::string_view name, double fallback, double minimum, double maximum) const {
  const auto value = number(name);
  if (value && (*value < minimum || *value > maximum)) refuse(name, fmt::format("{} to {}", minimum, maximum));
  return value.value_or(fallback);
}

bool Keys::isOn(std::string_view name, bool fallback) const {
  return number(name).value_or(fallback ? 1 : 0) != 0;
}

std::vector<double> Keys::numbers(std::string_view name, std::size_t fewest, std::size_t most) const {
  const std::string list = text(name);
  if (list.empty()) return {};
  const std::vector<std::string_view> pieces = split(list, ',');
  std::vector<double> values;
  for (const std::string_view piece : pieces) {
    if (const auto value = parseNumber(piece)) values.push_back(*value);
  }
  if (values.size() != pieces.size() || values.size() < fewest || values.size() > most) {
    refuse(name, fmt::format("{}{} numbers between commas", fewest, most > fewest ? fmt::format(" or {}", most) : ""));
  }
  return values;
}

std::vector<std::string> Keys::section(std::string_view name) const {
  const std::string prefix = toLower(name) + '/';
  std::vector<std::string> values;
  for (const auto& [key, value] : values_) {
    if (key.starts_with(prefix) && !value.empty()) values.push_back(value);
  }
  return values;
}

void Keys::refuse(std::string_view name, std::string_view expected) const {
  throw Error(ErrorKind::BadOption, fmt::format("{}: expected {}, not '{}'", name, expected, excerpt(text(name))));
}

std::filesystem::path inputPath(std::string_view text) {
  std::error_code ignored;
  if (std::filesystem::exists(text, ignored)) return text;
  const char* home = std::getenv("HOME");
  if (home != nullptr && text.starts_with("~/")) return home + std::string(text.substr(1));
  return withSlashes(std::string(text));
}

}  // namespace brickshot::ldview
