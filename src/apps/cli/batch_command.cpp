#include <fmt/format.h>

#include <atomic>
#include <csignal>

#include "apps/batch/leftovers.hpp"
#include "apps/batch/report.hpp"
#include "apps/batch/runner.hpp"
#include "apps/batch/sheet.hpp"
#include "apps/cli/batch_console.hpp"
#include "apps/cli/batch_flags.hpp"
#include "apps/cli/commands.hpp"
#include "platform/threads.hpp"
#include "support/files.hpp"

namespace brickshot::cli {
namespace {

std::atomic<int> stopSignal = 0;

/// Lets Ctrl-C or a scheduler's time limit end the batch between files. A second signal ends it at once.
void stopGentlyOnSignals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    ::sigaction(number, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;
    action.sa_handler = [](int received) { stopSignal = received; };
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    ::sigaction(number, &action, nullptr);
  }
}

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

void printPlan(batch::Plan& plan) {
  constexpr std::size_t kJobsAtOnce = 1024;
  for (std::vector<batch::Job> jobs; !(jobs = plan.next(kJobsAtOnce)).empty();) {
    std::string paths;
    for (const batch::Job& job : jobs) paths += job.files.picture.native() + "\n";
    writeOutput("-", paths);
  }
}

void makeOutFolder(const std::filesystem::path& folder) {
  std::error_code failure;
  std::filesystem::create_directories(folder, failure);
  if (failure)
    throw Error(ErrorKind::Io, fmt::format("{}: cannot make the folder: {}", folder.native(), failure.message()));
}

/// A report or a sheet that cannot be written is given up, and the pictures go on.
template <typename Summary>
void addOrGiveUp(std::optional<Summary>& summary, const batch::Outcome& outcome, BatchConsole& console) {
  try {
    if (summary) summary->add(outcome);
  } catch (const Error& error) {
    console.addError(error.what());
    summary.reset();
  }
}

ExitStatus carryOut(batch::Plan& plan, const batch::BatchRequest& request) {
  makeOutFolder(request.outFolder);
  batch::RunSettings settings;
  settings.skipExisting = request.skipExisting;
  std::optional<batch::ReportFile> report;
  if (!request.report.empty()) report.emplace(request.report);
  std::optional<batch::Sheet> sheet;
  if (!request.sheet.empty()) sheet.emplace(request.sheet, plan.size(), plan.largestSize()).prepare(settings);
  // Other shards may be writing from other machines, where there is no telling whether they still run.
  const bool tidies = request.skipExisting && request.shard.count == 1;
  batch::Leftovers leftovers;

  BatchConsole console(plan.size());
  stopGentlyOnSignals();
  batch::runJobs(plan, settings, [&](const batch::Outcome& outcome) {
    addOrGiveUp(report, outcome, console);
    // Cancelled jobs would leave gaps in the sheet, so it is left to the run that resumes.
    if (stopSignal != 0) sheet.reset();
    addOrGiveUp(sheet, outcome, console);
    if (tidies && outcome.status != batch::JobStatus::Skipped) leftovers.noteWritten(outcome.job.files.picture);
    console.add(outcome);
  });
  leftovers.remove();
  return console.finish();
}

}  // namespace

int runBatch(Arguments arguments) {
  std::optional<BatchFlags> flags = parseBatchFlags(arguments);
  if (!flags) return kSuccess;
  batch::BatchRequest& request = flags->request;
  request.options.load.cancelled = request.options.render.cancelled = [] { return stopSignal != 0; };
  ExitStatus status = kSuccess;
  withThreads(flags->threads > 0 ? flags->threads : platform::defaultThreadCount(), [&] {
    const Library library = flags->library.open();
    request.sweep.expandAllColors(library);
    checkColors(library, request);
    batch::Plan plan(library, request);
    if (flags->dryRun) {
      printPlan(plan);
    } else {
      status = carryOut(plan, request);
    }
  });
  // Dying of the signal tells a calling shell to stop too.
  if (stopSignal != 0) std::raise(stopSignal);
  return status;
}

}  // namespace brickshot::cli
