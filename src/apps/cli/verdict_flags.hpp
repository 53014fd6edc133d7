#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "apps/cli/command_line.hpp"
#include "apps/diff/report.hpp"

namespace brickshot::cli {

/// What `diff` and `suite` share: the criteria, the reports and --update.
struct VerdictFlags {
  diff::Criteria criteria;
  /// Each command declares these two itself, if it has them.
  std::string output;
  bool prune = false;

  std::string json;
  std::string junit;
  std::string html;
  std::uint64_t htmlBytes = std::uint64_t{64} << 20U;
  bool update = false;
  bool quiet = false;
  bool verbose = false;

  /// Leaves the heading of the results open, for the command's own flags.
  void addTo(CommandLine& line);
  /// Throws an Error of kind BadOption if two outputs go to one place.
  void checkOutputs() const;
  /// Throws an Error of kind BadOption if an output would replace this input.
  void protect(const std::filesystem::path& input) const;
  /// Writes the reports, accepts the changes if asked to, and returns the exit status.
  [[nodiscard]] int conclude(diff::Report report, const Limits& limits) const;
};

}  // namespace brickshot::cli
