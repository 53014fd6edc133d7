#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "apps/ldview/numbers.hpp"

namespace brickshot::ldview {

/// LDView's settings, from flags and an INI file. Names ignore case, and an empty value counts as none.
///
/// A reader throws an Error of kind BadOption, which names the key, for a flag's bad value. INI files are written by
/// other programs and outlive them, so of their values it takes what LDView takes, or nothing, and adds a warning.
/// The readers are thread-safe.
class Keys {
 public:
  /// The first of two equal flags wins.
  void addFlag(std::string_view name, std::string_view value);
  /// Adds the [General] section, and others as "Section/Name", below the flags. The last of two equal lines wins.
  /// Throws Error if the file cannot be read.
  void addIniFile(const std::filesystem::path& path);

  [[nodiscard]] std::string text(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return !text(name).empty(); }
  [[nodiscard]] bool isFlag(std::string_view name) const;
  [[nodiscard]] double decimal(std::string_view name, double fallback, double minimum, double maximum) const;
  [[nodiscard]] double whole(std::string_view name, double fallback, double minimum, double maximum) const;
  [[nodiscard]] bool isOn(std::string_view name, bool fallback = false) const;
  /// From `fewest` to `most` numbers between commas; none if the key has no value.
  [[nodiscard]] std::vector<double> numbers(std::string_view name, std::size_t fewest, std::size_t most) const;
  /// The values of "Section/...", in the order of their names.
  [[nodiscard]] std::vector<std::string> section(std::string_view name) const;

  /// Throws for a flag. If it returns, the caller goes on as if the key had no value.
  void reject(std::string_view name, std::string_view expected) const;
  void warn(std::string text) const;
  /// About the values that have been read so far, sorted.
  [[nodiscard]] std::set<std::string> warnings() const;

 private:
  struct Value {
    std::string text;
    bool isFlag = false;
  };
  struct Warnings {
    std::mutex mutex;
    std::set<std::string> texts;
  };

  [[nodiscard]] std::optional<double> number(std::string_view name, NumberKind kind, double minimum,
                                             double maximum) const;
  void warnOfIniValue(std::string_view name, std::string_view outcome) const;

  std::map<std::string, Value> values_;
  std::filesystem::path iniFile_;
  std::unique_ptr<Warnings> warnings_ = std::make_unique<Warnings>();
};

/// A path as a caller wrote it: "~/" is the home folder, "file://" begins a URI, and backslashes are slashes unless the
/// name exists as it is.
std::filesystem::path inputPath(std::string_view text);

}  // namespace brickshot::ldview
