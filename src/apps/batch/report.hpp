#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "apps/batch/outcome.hpp"

namespace brickshot::batch {

/// One job's line of the report, with its line end.
std::string reportLine(const Outcome& outcome);

/// What an earlier run's report says of its pictures. One that had no message takes eight bytes.
class EarlierReport {
 public:
  struct Entry {
    JobStatus status = JobStatus::Skipped;
    std::vector<Diagnostic> diagnostics;
  };

  EarlierReport() = default;
  /// Takes the lines that it can read, if there is such a file.
  explicit EarlierReport(const std::filesystem::path& path);

  /// Skipped, Incomplete or Failed. Nothing if the report lacks the picture, or is older than it.
  [[nodiscard]] std::optional<Entry> find(const std::filesystem::path& picture) const;

 private:
  void addLine(const std::string& line);

  std::filesystem::file_time_type written_;
  /// The hashes of their paths, sorted.
  std::vector<std::size_t> faultless_;
  std::unordered_map<std::string, Entry> others_;
};

}  // namespace brickshot::batch
