#include <fmt/format.h>

#include <cstdio>
#include <utility>

#include "apps/batch/report.hpp"
#include "apps/batch/runner.hpp"
#include "apps/batch/sheet.hpp"
#include "apps/cli/batch_console.hpp"
#include "apps/cli/batch_flags.hpp"
#include "apps/cli/commands.hpp"
#include "apps/cli/model_input.hpp"
#include "apps/cli/stop_signals.hpp"
#include "apps/common/flag_wording.hpp"
#include "apps/guard/leftovers.hpp"
#include "platform/head_start.hpp"
#include "platform/threads.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace brickshot::cli {
namespace {

/// A misspelt colour would fail every job, so each is first tried on one triangle.
void checkColors(const Library& library, const batch::BatchRequest& request) {
  std::vector<std::string> colors = request.sweep.colors;
  if (colors.empty() && !request.options.render.color.empty()) colors.push_back(request.options.render.color);
  if (colors.empty()) return;
  const Model triangle = Model::fromMemory(library, "3 16 0 0 0 1 0 0 0 1 0", "triangle");
  RenderOptions options;
  options.width = options.height = 8;
  for (const std::string& color : colors) {
    options.color = color;
    render(triangle, options);
  }
}

/// The colours of flags are LDraw's, whatever --numbering says.
void warnOfOtherMeanings(const Library& library, const batch::BatchRequest& request) {
  const std::optional<Numbering> numbering = request.inputs.listOptions.numbering;
  if (!numbering) return;
  std::vector<std::string> colors = request.sweep.colors;
  if (colors.empty()) colors.push_back(request.options.render.color);
  std::vector<Diagnostic> warnings;
  for (const std::string& color : colors) {
    const std::string theirs = findColor(library, color, *numbering).value_or("");
    const std::string ours = findColor(library, color, Numbering::LDraw).value_or("");
    if (theirs.empty() || ours.empty() || theirs == ours) continue;
    warnings.push_back({Severity::Warning, "command line", 0,
                        fmt::format("colour {} is drawn as LDraw's {}; for {}'s, write {}", color,
                                    library.color(ours).name, numberingName(*numbering), library.color(theirs).name)});
  }
  reportDiagnostics(warnings, request.options);
}

/// A faulty row of a parts list gets its message in place of a path.
ExitStatus printPlan(batch::Plan& plan) {
  constexpr std::size_t kJobsAtOnce = 1024;
  constexpr std::size_t kBytesAtOnce = std::size_t{1} << 16U;
  const lists::Lot* lastFaulty = nullptr;
  std::string paths;
  std::string faults;
  const auto flush = [&] {
    std::fputs(std::exchange(faults, {}).c_str(), stderr);
    writeOutput("-", std::exchange(paths, {}));
  };
  for (std::vector<batch::Job> jobs; !(jobs = plan.next(kJobsAtOnce)).empty();) {
    for (const batch::Job& job : jobs) {
      if (!job.isFaultyRow()) {
        paths += job.files.picture.native() + "\n";
      } else if (std::exchange(lastFaulty, job.lot) != job.lot) {
        faults += fmt::format("brickshot: error: {}: {}\n", printable(job.lot->where()), job.lot->fault());
      }
    }
    if (paths.size() + faults.size() >= kBytesAtOnce) flush();
  }
  flush();
  return lastFaulty != nullptr ? kFailure : kSuccess;
}

void makeOutFolder(const std::filesystem::path& folder) {
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  if (failure)
    throw Error(ErrorKind::Io, fmt::format("{}: cannot make the folder: {}", folder.native(), failure.message()));
}

/// The report and the sheet. One that cannot be written is given up, and the pictures go on.
class Summaries {
 public:
  /// Touches no file.
  Summaries(guard::Output report, guard::Guard& guard, const batch::Plan& plan, const batch::BatchRequest& request)
      : reportOutput_(std::move(report)) {
    if (!request.sheet.empty()) sheet_.emplace(guard, request, plan.size(), plan.largestSize());
  }

  void start(batch::RunSettings& settings) {
    if (settings.skipExisting) settings.earlier = batch::EarlierReport(reportOutput_.path());
    if (reportOutput_) report_.emplace(reportOutput_);
    if (sheet_) sheet_->prepare(settings);
  }

  void add(const batch::Outcome& outcome) {
    stopped_ = stopped_ || outcome.stoppedRun;
    attempt(report_, [&] { report_->append(batch::reportLine(outcome)); });
    // Jobs that are left would leave gaps in the sheet, so it is left to the run that resumes.
    if (isStopRequested() || stopped_) sheet_.reset();
    attempt(sheet_, [&] { sheet_->add(outcome); });
  }

  /// None if the run was stopped, as a full disk is one cause and gets one message.
  [[nodiscard]] std::vector<std::string> failures() const { return stopped_ ? std::vector<std::string>() : failures_; }

 private:
  template <typename Summary, typename Write>
  void attempt(std::optional<Summary>& summary, const Write& write) {
    try {
      if (summary) write();
    } catch (const Error& error) {
      failures_.push_back(withFlags(error.what()));
      summary.reset();
    }
  }

  guard::Output reportOutput_;
  std::optional<guard::GrowingFile> report_;
  std::optional<batch::Sheet> sheet_;
  std::vector<std::string> failures_;
  bool stopped_ = false;
};

ExitStatus carryOut(batch::Plan& plan, const batch::BatchRequest& request, guard::Guard& guard, Summaries& summaries) {
  makeOutFolder(request.outFolder);
  batch::RunSettings settings;
  settings.skipExisting = request.skipExisting;
  summaries.start(settings);
  // Other shards may be writing from other machines, where there is no telling whether they still run.
  const bool tidies = request.skipExisting && request.shard.count == 1;
  guard::Leftovers leftovers;

  BatchConsole console(plan.size());
  stopGentlyOnSignals();
  batch::runJobs(plan, settings, guard, [&](const batch::Outcome& outcome) {
    summaries.add(outcome);
    if (tidies && !outcome.skipped) leftovers.noteWritten(outcome.job.files.picture);
    console.add(outcome);
  });
  leftovers.remove();
  for (const std::string& failure : summaries.failures()) console.addError(failure);
  return console.finish();
}

}  // namespace

int runBatch(Arguments arguments) {
  std::optional<BatchFlags> flags = parseBatchFlags(arguments);
  if (!flags) return kSuccess;
  batch::BatchRequest& request = flags->request;
  request.options.load.cancelled = request.options.render.cancelled = isStopRequested;
  std::optional<platform::HeadStart> headStart;
  if (flags->threads == 0) headStart.emplace();
  ExitStatus status = kSuccess;
  withThreads(flags->threads, [&] {
    guard::Guard guard(request.force);
    const Library library = flags->library.open(guard);
    // Freeing its cache piece by piece would take as long as drawing several thumbnails.
    [[maybe_unused]] static const Library* const kKeptToTheEnd = new Library(library);
    for (const std::filesystem::path& list : request.inputs.lists) guard.inputs().addFile(list);
    for (const std::filesystem::path& manifest : request.inputs.manifests) guard.inputs().addFile(manifest);
    guard::Output report = guard.claim(request.report, guard::kJson, "--report");
    warnOfOtherMeanings(library, request);
    request.sweep.expandAllColors(library);
    request.sweep.dropRepeats();
    checkColors(library, request);
    batch::Plan plan(library, request);
    reportDiagnostics(plan.warnings(), request.options);
    Summaries summaries(std::move(report), guard, plan, request);
    guard.inputs().addModels(library, plan.takeInputs(), request.options.load);
    for (const std::string& input : plan.inputsWithSubmodelSteps())
      fmt::print(stderr, "{}: note: more steps lie in its submodels; 'brickshot steps' draws them all\n",
                 printable(input));
    if (flags->dryRun) {
      status = printPlan(plan);
    } else {
      // The pipeline knows nothing of quotas. Up to here, the head start had time to read them.
      withThreads(flags->threads > 0 ? 0 : platform::defaultThreadCount(),
                  [&] { status = carryOut(plan, request, guard, summaries); });
    }
  });
  raiseStopSignal();
  return status;
}

}  // namespace brickshot::cli
