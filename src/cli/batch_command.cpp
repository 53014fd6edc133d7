#include <fmt/core.h>

#include <atomic>
#include <csignal>

#include "batch/leftovers.hpp"
#include "batch/report.hpp"
#include "batch/runner.hpp"
#include "batch/sheet.hpp"
#include "cli/batch_console.hpp"
#include "cli/batch_flags.hpp"
#include "cli/commands.hpp"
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

void printPlan(Plan& plan) {
  constexpr std::size_t kJobsAtOnce = 1024;
  for (std::vector<Job> jobs; !(jobs = plan.next(kJobsAtOnce)).empty();) {
    std::string paths;
    for (const Job& job : jobs) paths += job.files.picture.native() + "\n";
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
void addOrGiveUp(std::optional<Summary>& summary, const Outcome& outcome, BatchConsole& console) {
  try {
    if (summary) summary->add(outcome);
  } catch (const Error& error) {
    console.addError(error.what());
    summary.reset();
  }
}

ExitStatus carryOut(Plan& plan, const BatchRequest& request) {
  makeOutFolder(request.outFolder);
  RunSettings settings;
  settings.skipExisting = request.skipExisting;
  std::optional<ReportFile> report;
  if (!request.report.empty()) report.emplace(request.report);
  std::optional<Sheet> sheet;
  if (!request.sheet.empty()) sheet.emplace(request.sheet, plan.size(), plan.largestSize()).prepare(settings);
  // Other shards may be writing from other machines, where there is no telling whether they still run.
  const bool tidies = request.skipExisting && request.shard.count == 1;
  Leftovers leftovers;

  BatchConsole console(plan.size());
  stopGentlyOnSignals();
  runJobs(plan, settings, [&](const Outcome& outcome) {
    addOrGiveUp(report, outcome, console);
    // Cancelled jobs would leave gaps in the sheet, so it is left to the run that resumes.
    if (stopSignal != 0) sheet.reset();
    addOrGiveUp(sheet, outcome, console);
    if (tidies && outcome.status != JobStatus::Skipped) leftovers.noteWritten(outcome.job.files.picture);
    console.add(outcome);
  });
  leftovers.remove();
  return console.finish();
}

}  // namespace

int runBatch(Arguments arguments) {
  std::optional<BatchFlags> flags = parseBatchFlags(arguments);
  if (!flags) return kSuccess;
  BatchRequest& request = flags->request;
  request.options.load.cancelled = request.options.render.cancelled = [] { return stopSignal != 0; };
  ExitStatus status = kSuccess;
  withThreads(flags->threads, [&] {
    const Library library = flags->library.open();
    request.sweep.expandAllColors(library);
    Plan plan(library, request);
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
