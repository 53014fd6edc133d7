#include "apps/ldview/keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <utility>

#include "apps/common/line_reader.hpp"
#include "brickshot/diagnostics.hpp"
#include "support/strings.hpp"

namespace brickshot::ldview {
namespace {

/// LDView's dialogs leave some of these in its INI file, but a snapshot heeds them only as flags.
constexpr auto kFlagOnlyKeys = std::to_array<std::string_view>(
    {"commandlineslist", "savescalefactor", "savesnapshotslist", "savesteps", "snapshotsuffix", "step"});

/// Qt quotes values that hold commas, and some callers quote paths as if for a shell.
std::string_view unquoted(std::string_view text) {
  text = trim(text);
  return text.size() >= 2 && text.starts_with('"') && text.ends_with('"') ? text.substr(1, text.size() - 2) : text;
}

std::string withSlashes(std::string text) {
  std::ranges::replace(text, '\\', '/');
  return text;
}

std::string canonicalKey(std::string_view name) {
  return withSlashes(toLower(unquoted(name)));
}

/// The path that a local file's URI (RFC 8089) names.
std::optional<std::string> pathOfFileUri(std::string_view uri) {
  for (const std::string_view start : {"file:///", "file://localhost/"}) {
    if (!equalsIgnoringCase(uri.substr(0, start.size()), start)) continue;
    std::string path = "/";
    for (std::size_t index = start.size(); index < uri.size(); ++index) {
      const bool isEscape = uri[index] == '%' && index + 2 < uri.size();
      // No path holds a zero byte, so "%00" stays as it is written.
      const auto byte = isEscape ? parseUnsigned(uri.substr(index + 1, 2), 16).value_or(0) : 0;
      path += byte != 0 ? static_cast<char>(byte) : uri[index];
      if (byte != 0) index += 2;
    }
    return path;
  }
  return std::nullopt;
}

}  // namespace

void Keys::addFlag(std::string_view name, std::string_view value) {
  values_.emplace(canonicalKey(name), Value{std::string(unquoted(value)), true});
}

void Keys::addIniFile(const std::filesystem::path& path) {
  LineReader lines(path);
  std::map<std::string, Value> ofFile;
  std::string prefix;
  while (const auto line = lines.next()) {
    const std::string_view text = *line;
    const std::size_t equals = text.find('=');
    if (text.starts_with('[')) {
      const std::string_view heading = trim(text.substr(1, text.find(']') - 1));
      prefix = equalsIgnoringCase(heading, "General") ? "" : canonicalKey(heading) + '/';
    } else if (!text.starts_with(';') && equals != std::string_view::npos) {
      ofFile[prefix + canonicalKey(text.substr(0, equals))].text = unquoted(text.substr(equals + 1));
    }
  }
  for (const std::string_view key : kFlagOnlyKeys) ofFile.erase(std::string(key));
  values_.merge(ofFile);
  iniFile_ = path;
}

std::string Keys::text(std::string_view name) const {
  const auto found = values_.find(toLower(name));
  return found == values_.end() ? "" : found->second.text;
}

bool Keys::isFlag(std::string_view name) const {
  return has(name) && values_.at(toLower(name)).isFlag;
}

std::optional<double> Keys::number(std::string_view name, NumberKind kind, double minimum, double maximum) const {
  const std::string written = text(name);
  if (written.empty()) return std::nullopt;
  const std::optional<double> plain = plainNumber(written);
  std::optional<double> value = plain;
  if (!isFlag(name) && (!plain || kind == NumberKind::Whole)) {
    if (const auto leading = leadingNumber(written, kind)) value = leading;
  }
  if (!value || *value < minimum || *value > maximum) {
    reject(name, value ? fmt::format("{} to {}", minimum, maximum) : "a number");
    return std::nullopt;
  }
  if (value != plain) warnOfIniValue(name, fmt::format("is read as {}, as LDView reads it", *value));
  return kind == NumberKind::Whole ? std::trunc(*value) : *value;
}

double Keys::decimal(std::string_view name, double fallback, double minimum, double maximum) const {
  return number(name, NumberKind::Decimal, minimum, maximum).value_or(fallback);
}

double Keys::whole(std::string_view name, double fallback, double minimum, double maximum) const {
  return number(name, NumberKind::Whole, minimum, maximum).value_or(fallback);
}

bool Keys::isOn(std::string_view name, bool fallback) const {
  constexpr double kAny = std::numeric_limits<double>::infinity();
  return whole(name, fallback ? 1 : 0, -kAny, kAny) != 0;
}

std::vector<double> Keys::numbers(std::string_view name, std::size_t fewest, std::size_t most) const {
  const std::string list = text(name);
  if (list.empty()) return {};
  const std::vector<std::string_view> pieces = split(list, ',');
  std::vector<double> values = leadingNumbers(list);
  const bool isPlain = values.size() == pieces.size() && values.size() <= most && parseNumber(pieces.back());
  if (values.size() < fewest || (!isPlain && isFlag(name))) {
    reject(name, fmt::format("{}{} numbers between commas", fewest, most > fewest ? fmt::format(" or {}", most) : ""));
    return {};
  }
  values.resize(std::min(values.size(), most));
  if (!isPlain) warnOfIniValue(name, fmt::format("is read as {}, as LDView reads it", fmt::join(values, ",")));
  return values;
}

std::vector<std::string> Keys::section(std::string_view name) const {
  const std::string prefix = toLower(name) + '/';
  std::vector<std::string> values;
  for (const auto& [key, value] : values_) {
    if (key.starts_with(prefix) && !value.text.empty()) values.push_back(value.text);
  }
  return values;
}

void Keys::reject(std::string_view name, std::string_view expected) const {
  if (isFlag(name)) {
    throw Error(ErrorKind::BadOption, fmt::format("{}: expected {}, not '{}'", name, expected, excerpt(text(name))));
  }
  warnOfIniValue(name, fmt::format("is ignored: expected {}", expected));
}

void Keys::warnOfIniValue(std::string_view name, std::string_view outcome) const {
  warn(fmt::format("{}={} in {} {}", name, excerpt(text(name)), iniFile_.native(), outcome));
}

void Keys::warn(std::string text) const {
  const std::lock_guard lock(warnings_->mutex);
  warnings_->texts.insert(std::move(text));
}

std::set<std::string> Keys::warnings() const {
  const std::lock_guard lock(warnings_->mutex);
  return warnings_->texts;
}

std::filesystem::path inputPath(std::string_view text) {
  std::error_code ignored;
  if (std::filesystem::exists(text, ignored)) return text;
  if (const auto path = pathOfFileUri(text)) return *path;
  const char* home = std::getenv("HOME");
  if (home != nullptr && text.starts_with("~/")) return home + std::string(text.substr(1));
  return withSlashes(std::string(text));
}

}  // namespace brickshot::ldview
