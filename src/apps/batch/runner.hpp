#pragma once

#include <functional>

#include "apps/batch/outcome.hpp"
#include "apps/batch/report.hpp"
#include "apps/guard/guard.hpp"

namespace brickshot::batch {

struct RunSettings {
  bool skipExisting = false;
  /// A skipped job that it lacks has its model loaded, to learn its status.
  EarlierReport earlier;
  /// Fills Outcome::title.
  bool describeModels = false;
  /// Makes Outcome::thumbnail from the picture, on any thread. It may be unset.
  std::function<Image(const Image&)> makeThumbnail;
};

/// Makes the plan's pictures on all threads, and calls `onOutcome` for each, in the plan's order and one at a time.
/// No job's failure stops another, but for a guard::StorageFailure. It also returns early once a job is cancelled
/// through its options.
void runJobs(Plan& plan, const RunSettings& settings, guard::Guard& guard,
             const std::function<void(const Outcome&)>& onOutcome);

}  // namespace brickshot::batch
