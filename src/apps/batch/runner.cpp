#include "apps/batch/runner.hpp"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>

#include "api/model_access.hpp"
#include "support/files.hpp"
#include "support/parallel.hpp"
#include "support/paths.hpp"

namespace brickshot::batch {
namespace {

/// The pixels that may be drawn side by side. A picture with more than a thread's share is drawn alone, on all threads.
constexpr std::uint64_t kPixelsInFlight = std::uint64_t{32} << 20U;
constexpr std::uint64_t kNeverLarge = std::uint64_t{1920} * 1200;
/// Pictures of one model go to one thread in bundles, so that threads seldom wait for each other's loading.
constexpr std::uint64_t kLargestBundle = 16;

/// A job is done once it has let go of its model.
using Bundle = std::vector<Outcome>;

bool allFilesExist(const PictureFiles& files) {
  return std::ranges::all_of(files.all(), [](const std::filesystem::path& path) {
    std::error_code failure;
    // A power cut can leave an empty file under the final name.
    return std::filesystem::file_size(path, failure) > 0 && !failure;
  });
}

void describeModel(Outcome& outcome) {
  const Model& model = outcome.job.model->get();
  outcome.title = model.info().title;
  const std::span<const std::string> files = ownFilesOf(model);
  outcome.inputFiles.assign(files.begin(), files.end());
}

void drawJob(Outcome& outcome, const RunSettings& settings) {
  const Job& job = outcome.job;
  const PictureOptions& options = job.variant.options;
  const Model& model = job.model->get();
  if (settings.describeModels) describeModel(outcome);
  for (const std::filesystem::path& path : job.files.all()) refuseToOverwriteAny(path, ownFilesOf(model));
  outcome.diagnostics = model.diagnostics();
  enforceStrict(outcome.diagnostics, options);
  const Rendering rendering = renderFor(job.files, model, options);
  if (const auto warning = blankPictureWarning(model, rendering.stats)) outcome.diagnostics.push_back(*warning);
  enforceStrict(outcome.diagnostics, options);
  if (settings.makeThumbnail) outcome.thumbnail = settings.makeThumbnail(rendering.image);
  writePictureFiles(rendering, job.files, options.jpegQuality);
  outcome.width = rendering.image.width();
  outcome.height = rendering.image.height();
  outcome.status = model.complete() ? JobStatus::Ok : JobStatus::Incomplete;
}

/// A resumed batch's sheet shows all pictures, and not only the new ones.
void describeSkippedJob(Outcome& outcome, const RunSettings& settings) {
  const Job& job = outcome.job;
  const PictureOptions& options = job.variant.options;
  try {
    if (settings.makeThumbnail && formatOfName(job.files.picture) == PictureFormat::Png) {
      outcome.thumbnail = settings.makeThumbnail(decodePng(readInput(job.files.picture, std::uint64_t{1} << 31U)));
    } else if (settings.makeThumbnail) {
      outcome.thumbnail = settings.makeThumbnail(render(job.model->get(), options.render).image);
    }
    if (settings.describeModels) describeModel(outcome);
  } catch (const Error& error) {
    // The picture is there all the same; only its cell lacks something.
    if (error.kind() == ErrorKind::Cancelled) throw;
  }
}

/// Leaves the job undone if it is cancelled.
void performJob(Outcome& outcome, const RunSettings& settings) {
  const auto start = std::chrono::steady_clock::now();
  try {
    throwIfCancelled(outcome.job.variant.options.render.cancelled);
    if (settings.skipExisting && allFilesExist(outcome.job.files)) {
      outcome.status = JobStatus::Skipped;
      describeSkippedJob(outcome, settings);
    } else {
      drawJob(outcome, settings);
    }
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::Cancelled) return;
    outcome.error = error.what();
  } catch (const std::bad_alloc&) {
    outcome.error = "out of memory";
  } catch (const std::exception& error) {
    outcome.error = error.what();
  }
  outcome.job.model.reset();
  outcome.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

std::string_view toString(JobStatus status) {
  return std::array{"ok", "incomplete", "failed", "skipped"}.at(static_cast<std::size_t>(status));
}

void runJobs(Plan& plan, const RunSettings& settings, const std::function<void(const Outcome&)>& onOutcome) {
  const auto threads = static_cast<std::uint64_t>(tbb::this_task_arena::max_concurrency());
  const std::uint64_t bundleSize = std::clamp<std::uint64_t>(plan.size() / (threads * 16), 1, kLargestBundle);
  const std::uint64_t largePixels = std::max(kPixelsInFlight / threads, kNeverLarge);
  // Finished bundles wait here for a slow one before them, with their thumbnails if they have any.
  const std::uint64_t bundlesInFlight = threads * (settings.makeThumbnail ? 4 : 64);
  std::atomic<bool> cancelled = false;

  const auto take = [&](tbb::flow_control& control) {
    Bundle bundle;
    for (Job& job : plan.next(bundleSize)) bundle.push_back({std::move(job)});
    if (bundle.empty() || cancelled) control.stop();
    return bundle;
  };
  const auto drawSmall = [&](Bundle bundle) {
    for (Outcome& outcome : bundle) {
      const RenderOptions& render = outcome.job.variant.options.render;
      const auto pixels = static_cast<std::uint64_t>(render.width) * static_cast<std::uint64_t>(render.height);
      if (pixels <= largePixels) performJob(outcome, settings);
    }
    return bundle;
  };
  const auto drawLargeAndDeliver = [&](Bundle bundle) {
    for (Outcome& outcome : bundle) {
      if (outcome.job.model) performJob(outcome, settings);
      if (outcome.job.model) {
        cancelled = true;
      } else {
        onOutcome(outcome);
      }
    }
  };
  tbb::parallel_pipeline(bundlesInFlight,
                         tbb::make_filter<void, Bundle>(tbb::filter_mode::serial_in_order, take) &
                             tbb::make_filter<Bundle, Bundle>(tbb::filter_mode::parallel, drawSmall) &
                             tbb::make_filter<Bundle, void>(tbb::filter_mode::serial_in_order, drawLargeAndDeliver));
}

}  // namespace brickshot::batch
