#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace brickshot::ldview {

/// LDView's settings, from flags and INI files. Names ignore case, and as in LDView the first value given wins.
/// An empty value counts as none. Each reader throws an Error of kind BadOption, which names the key, for a bad value.
class Keys {
 public:
  void add(std::string_view name, std::string_view value);
  /// Adds the [General] section, and others as "Section/Name". Throws Error if the file cannot be read.
  void addIniFile(const std::filesystem::path& path);

  [[nodiscard]] std::string text(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return !text(name).empty(); }
  /// Decimal, "0xFF" or "dword:000000ff".
  [[nodiscard]] std::optional<double> number(std::string_view name) const;
  [[nodiscard]] double number(std::string_view name, double fallback, double minimum, double maximum) const;
  [[nodiscard]] bool isOn(std::string_view name, bool fallback = false) const;
  /// From `fewest` to `most` numbers between commas; none if the key has no value.
  [[nodiscard]] std::vector<double> numbers(std::string_view name, std::size_t fewest, std::size_t most) const;
  /// The values of "Section/...", in the order of their names.
  [[nodiscard]] std::vector<std::string> section(std::string_view name) const;

  [[noreturn]] void refuse(std::string_view name, std::string_view expected) const;

 private:
  std::map<std::string, std::string> values_;
};

/// A path as a caller wrote it: "~/" is the home folder, and backslashes are slashes unless the name exists as it is.
std::filesystem::path inputPath(std::string_view text);

}  // namespace brickshot::ldview
