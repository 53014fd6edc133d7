#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "apps/batch/plan.hpp"
#include "brickshot/image.hpp"

namespace brickshot::batch {

enum class JobStatus {
  Ok,
  Incomplete,  ///< There is a picture, but geometry is lacking.
  Failed,      ///< There is no picture.
  Skipped,     ///< The picture was there already, and lacks nothing.
  Empty,       ///< The part is a placeholder without geometry, and so has no picture.
};

/// "ok", "incomplete", "failed", "skipped" or "empty".
std::string_view toString(JobStatus status);

constexpr bool hasPicture(JobStatus status) {
  return status != JobStatus::Failed && status != JobStatus::Empty;
}

struct Outcome {
  /// Without its model.
  Job job;
  JobStatus status = JobStatus::Failed;
  /// The picture is an earlier run's, and so are the status and the diagnostics.
  bool skipped = false;
  /// It failed as all other jobs would, so they were not tried.
  bool stoppedRun = false;
  /// Why it failed.
  std::string error = {};
  std::vector<Diagnostic> diagnostics = {};
  /// Of the picture that was written.
  int width = 0;
  int height = 0;
  double seconds = 0;
  /// These are filled only if RunSettings asks.
  std::string title = {};
  Image thumbnail = {};
};

}  // namespace brickshot::batch
