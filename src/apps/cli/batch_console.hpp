#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <string>
#include <unordered_set>

#include "apps/batch/runner.hpp"
#include "apps/cli/command_line.hpp"

namespace brickshot::cli {

/// The bar with the count, the rate and the time left, in at most `columns` characters.
/// Skipped pictures take no time, so the rate counts only the `drawn` ones.
std::string progressLine(std::uint64_t done, std::uint64_t drawn, std::uint64_t total, double seconds, int columns);

/// What a batch says on standard error: each message once, a progress bar on a terminal, and a summary.
class BatchConsole {
 public:
  explicit BatchConsole(std::uint64_t total);
  BatchConsole(const BatchConsole&) = delete;
  BatchConsole& operator=(const BatchConsole&) = delete;
  ~BatchConsole();

  void add(const batch::Outcome& outcome);
  /// A failure that belongs to no job.
  void addError(const std::string& message);
  /// Prints the summary.
  ExitStatus finish();

 private:
  using Clock = std::chrono::steady_clock;

  void sayOnce(const std::string& message);
  void drawBar();
  void eraseBar();
  [[nodiscard]] std::uint64_t countOf(batch::JobStatus status) const {
    return counts_.at(static_cast<std::size_t>(status));
  }
  [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  std::uint64_t total_;
  std::uint64_t done_ = 0;
  std::uint64_t skipped_ = 0;
  std::array<std::uint64_t, 5> counts_{};
  ExitStatus status_ = kSuccess;
  std::unordered_set<std::size_t> saidHashes_;
  Clock::time_point start_ = Clock::now();
  bool onTerminal_;
  bool barShown_ = false;
  double barSeconds_ = 0;
};

}  // namespace brickshot::cli
