#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "apps/common/line_reader.hpp"

namespace brickshot {

/// Splits a file of any length into its records: the lines of JSON Lines, or the items of one array, however that is
/// laid out. It drops comments, which run from '#' or "//" to the end of a line, and does not check the records.
class JsonRecords {
 public:
  /// Throws Error if the file cannot be read.
  explicit JsonRecords(const std::filesystem::path& path) : lines_(path) {}

  /// Nothing at the end. Throws an Error of kind BadOption, starting with "file:line: ", for a faulty array.
  std::optional<std::string> next();
  void rewind();

  /// "file:line" of the start of the record last given.
  [[nodiscard]] const std::string& where() const { return where_; }
  [[nodiscard]] const LineReader& lines() const { return lines_; }

 private:
  enum class Layout { Unknown, Lines, Array, ClosedArray };

  /// The next byte that is no part of a comment; negative at the end.
  int nextByte();
  int nextNonBlank();
  std::string readRecord(int first);
  [[noreturn]] void refuse(const std::string& reason) const;

  LineReader lines_;
  Layout layout_ = Layout::Unknown;
  bool inString_ = false;
  bool escaped_ = false;
  std::string where_;
};

}  // namespace brickshot
