#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "apps/batch/runner.hpp"

namespace brickshot::batch {

/// A JSON Lines file that grows as jobs finish, so that it can be watched and outlives a kill.
class ReportFile {
 public:
  /// "-" is standard output. Throws Error if the file cannot be made.
  explicit ReportFile(const std::filesystem::path& path);
  ReportFile(const ReportFile&) = delete;
  ReportFile& operator=(const ReportFile&) = delete;
  ~ReportFile();

  /// Throws Error if it cannot be written, and then leaves no part of the line in the file.
  void add(const Outcome& outcome);

 private:
  [[noreturn]] void fail(int code) const;

  std::filesystem::path path_;
  int descriptor_;
  std::int64_t size_ = 0;
};

}  // namespace brickshot::batch
