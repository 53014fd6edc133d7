#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "apps/cli/command_line.hpp"
#include "apps/diff/report.hpp"

namespace brickshot::cli {

struct VerdictOutputs {
  guard::Output json;
  guard::Output junit;
  guard::Output html;
};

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
  bool force = false;
  bool quiet = false;
  bool verbose = false;

  /// Leaves the heading of the results open, for the command's own flags.
  void addTo(CommandLine& line);
  /// Throws as Guard::claim does.
  [[nodiscard]] VerdictOutputs claimReports(guard::Guard& guard) const;
  /// Writes the reports, accepts the changes if asked to, and returns the exit status.
  [[nodiscard]] int conclude(diff::Report report, const Limits& limits, guard::Guard& guard,
                             const VerdictOutputs& outputs) const;
};

}  // namespace brickshot::cli
