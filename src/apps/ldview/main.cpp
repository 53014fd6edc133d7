// brickshot-ldview takes the command lines that tools write for LDView. docs/ldview.md lists the keys.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <deque>
#include <map>
#include <new>
#include <set>

#include "apps/common/flag_wording.hpp"
#include "apps/ldview/drawing.hpp"
#include "apps/ldview/libraries.hpp"
#include "apps/ldview/unsupported.hpp"
#include "support/parallel.hpp"
#include "support/strings.hpp"

namespace brickshot::ldview {
namespace {

constexpr std::string_view kUsage = R"(brickshot-ldview stands in for LDView's command line, and draws with brickshot.
Usage: brickshot-ldview MODEL[:SUBMODEL]... [-Key=value]...

  -SaveSnapshot=FILE       Draw the model to a .png, .jpg or .bmp file
  -SaveSnapshots=1         Draw each model, beside it or into -SaveDir=FOLDER
  -SaveSnapshotsList=FILE  The same for the models in a list, one a line
  -CommandLinesList=FILE   Run each line of a file as a command line
  -IniFile=FILE            Read keys from an INI file (default ~/.ldviewrc); flags win
  -LDrawDir=FOLDER         The parts library (default $LDRAWDIR, else the usual install folders)
  -SaveWidth=640 -SaveHeight=480 -SaveAlpha=0 -AutoCrop=0 -SaveZoomToFit=1 -DefaultZoom=1 -FOV=45
  -cgLAT,LON[,DISTANCE]    Place the camera on a globe
  -caDEGREES               The field of view across the longer side
  --force                  Also replace files that are read-only or no pictures, but never an input
  -q, -qq                  Keep warnings back; errors too

The manual's page ldview.md lists all keys. The status is 0 if all went well, 1 if a picture is lacking, 2 for wrong
usage, and 3 if a picture lacks geometry.

Examples:
  brickshot-ldview car.mpd -LDrawDir=/usr/share/ldraw -SaveSnapshot=car.png -SaveAlpha=1 -ShowHighlightLines=1
  brickshot-ldview part.mpd -IniFile=ldview.ini
)";

/// From best to worst.
enum class Outcome { Whole, Incomplete, Failed, WrongUsage };

/// Says each thing once, and keeps the worst outcome.
class Report {
 public:
  void setQuietness(int quietness) { quietness_ = quietness; }

  void warn(const std::string& text) { say(0, "brickshot-ldview: warning: " + text); }

  void add(const Diagnostic& diagnostic) {
    if (diagnostic.severity == Severity::Incomplete) outcome_ = std::max(outcome_, Outcome::Incomplete);
    say(0, withFlags(toString(diagnostic)));
  }

  template <typename Work>
  void attempt(const Work& work) {
    try {
      work();
    } catch (const std::bad_alloc&) {
      outcome_ = std::max(outcome_, Outcome::Failed);
      say(1, "brickshot-ldview: error: out of memory");
    } catch (const std::exception& failure) {
      const auto* error = dynamic_cast<const Error*>(&failure);
      const bool wrongUsage = error != nullptr && error->kind() == ErrorKind::BadOption;
      outcome_ = std::max(outcome_, wrongUsage ? Outcome::WrongUsage : Outcome::Failed);
      say(1, fmt::format("brickshot-ldview: error: {}", withFlags(failure.what())));
    }
  }

  [[nodiscard]] int exitStatus() const { return std::array{0, 3, 1, 2}.at(static_cast<std::size_t>(outcome_)); }

 private:
  void say(int upToQuietness, const std::string& line) {
    if (quietness_ <= upToQuietness && said_.insert(line).second) fmt::print(stderr, "{}\n", printable(line));
  }

  int quietness_ = 0;
  Outcome outcome_ = Outcome::Whole;
  std::set<std::string> said_;
};

struct Job {
  const Call* call;
  Library library;
  Snapshot snapshot;
  std::vector<Diagnostic> diagnostics = {};
  std::exception_ptr failure = {};
};

/// Drops each job whose file a later one writes too, so that the last wins however the threads run.
void dropOverwritten(std::vector<Job>& jobs, Report& report) {
  std::map<std::filesystem::path, const Job*> lastWriter;
  for (const Job& job : jobs) lastWriter[job.snapshot.output.lexically_normal()] = &job;
  std::vector<Job> kept;
  for (const Job& job : jobs) {
    const Job* last = lastWriter[job.snapshot.output.lexically_normal()];
    if (last == &job) {
      kept.push_back(job);
    } else if (last->snapshot.model != job.snapshot.model) {
      report.warn(fmt::format("several models go to {}: the last is kept", job.snapshot.output.native()));
    }
  }
  jobs.swap(kept);
}

void addTextInputs(guard::Inputs& inputs, const Call& call) {
  inputs.addFile(call.iniFile);
  for (const char* list : {"CommandLinesList", "SaveSnapshotsList"}) {
    if (call.keys.has(list)) inputs.addFile(inputPath(call.keys.text(list)));
  }
}

void runJobs(std::vector<Job>& jobs, guard::Guard& guard, Report& report) {
  parallelFor(jobs.size(), true, [&](std::size_t index) {
    Job& job = jobs[index];
    try {
      drawSnapshot(*job.call, job.library, job.snapshot, guard, job.diagnostics);
    } catch (const std::exception&) {
      job.failure = std::current_exception();
    }
  });
  for (const Job& job : jobs) {
    for (const Diagnostic& diagnostic : job.diagnostics) report.add(diagnostic);
    if (job.failure) report.attempt([&job] { std::rethrow_exception(job.failure); });
  }
}

void runCommandLine(const Words& words, Report& report) {
  const Call given = parseCall(words);
  report.setQuietness(given.quietness);
  guard::Guard guard(given.force);
  Libraries libraries;
  std::deque<Call> calls;
  std::vector<Job> jobs;
  for (const Words& line : commandLinesOf(words, given)) {
    report.attempt([&] {
      const Call& call = calls.emplace_back(parseCall(line));
      addTextInputs(guard.inputs(), call);
      const std::vector<Snapshot> snapshots = snapshotsOf(call);
      std::vector<std::string> warnings = unsupportedKeyWarnings(call.keys);
      const Library library = libraries.open(call.keys, warnings, guard.inputs());
      for (const std::string& warning : warnings) report.warn(warning);
      for (const Snapshot& snapshot : snapshots) jobs.push_back({&call, library, snapshot});
    });
  }
  // A lone job learns its files by loading them.
  if (jobs.size() > 1) {
    for (const Job& job : jobs) guard.inputs().addModels(job.library, {job.snapshot.model}, {});
  }
  dropOverwritten(jobs, report);
  runJobs(jobs, guard, report);
  for (const Call& call : calls) {
    for (const std::string& warning : call.keys.warnings()) report.warn(warning);
  }
}

}  // namespace
}  // namespace brickshot::ldview

int main(int argc, char** argv) {
  using namespace brickshot::ldview;
  // A file size limit then fails the write, which is reported and cleaned up, instead of ending the process.
  std::signal(SIGXFSZ, SIG_IGN);
  const Words words(argv + std::min(argc, 1), argv + argc);
  if (words.empty() || words[0] == "--help" || words[0] == "-h") {
    fmt::print(words.empty() ? stderr : stdout, "{}", kUsage);
    return words.empty() ? 2 : 0;
  }
  if (words[0] == "--version") {
    fmt::print("brickshot-ldview {}\n", BRICKSHOT_VERSION);
    return 0;
  }
  Report report;
  report.attempt([&] { runCommandLine(words, report); });
  return report.exitStatus();
}
