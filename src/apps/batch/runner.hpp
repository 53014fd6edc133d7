#pragma once

#include <functional>
#include <string>
#include <vector>

#include "apps/batch/plan.hpp"
#include "brickshot/image.hpp"

namespace brickshot::batch {

enum class JobStatus {
  Ok,
  Incomplete,  ///< The picture was written, but geometry is lacking.
  Failed,      ///< There is no picture.
  Skipped,     ///< The picture was there already.
};

/// "ok", "incomplete", "failed" or "skipped".
std::string_view toString(JobStatus status);

struct Outcome {
  /// Without its model.
  Job job;
  JobStatus status = JobStatus::Failed;
  /// Why it failed.
  std::string error = {};
  std::vector<Diagnostic> diagnostics = {};
  /// Of the picture that was written.
  int width = 0;
  int height = 0;
  double seconds = 0;
  /// These are filled only if RunSettings asks.
  std::string title = {};
  std::vector<std::string> inputFiles = {};
  Image thumbnail = {};
};

struct RunSettings {
  bool skipExisting = false;
  /// Fills Outcome::title and Outcome::inputFiles.
  bool describeModels = false;
  /// Makes Outcome::thumbnail from the picture, on any thread. It may be unset.
  std::function<Image(const Image&)> makeThumbnail;
};

/// Makes the plan's pictures on all threads, and calls `onOutcome` for each, in the plan's order and one at a time.
/// No job's failure stops another. It returns early once a job is cancelled through its options.
void runJobs(Plan& plan, const RunSettings& settings, const std::function<void(const Outcome&)>& onOutcome);

}  // namespace brickshot::batch
