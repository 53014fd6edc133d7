#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>

#include "apps/cli/commands.hpp"
#include "apps/cli/shared_flags.hpp"
#include "apps/cli/verdict_flags.hpp"
#include "apps/suite/runner.hpp"
#include "support/paths.hpp"
#include "support/strings.hpp"

namespace brickshot::cli {
namespace {

/// A renderer's process group does not get the terminal's signals. While this lives they are only noted, so that the
/// renderers can be stopped first; at its end, one that came takes its course.
class DeferredSignals {
 public:
  DeferredSignals() {
    for (const int number : kSignals) {
      // Under nohup, a signal that was ignored stays so.
      if (std::signal(number, [](int caught) { pending = caught; }) == SIG_IGN) std::signal(number, SIG_IGN);
    }
    // If the parent left this one ignored, no exit status could be collected.
    std::signal(SIGCHLD, SIG_DFL);
  }
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;
  ~DeferredSignals() {
    for (const int number : kSignals) {
      if (std::signal(number, SIG_DFL) == SIG_IGN) std::signal(number, SIG_IGN);
    }
    if (came()) std::raise(pending);
  }

  static bool came() { return pending != 0; }

 private:
  static constexpr std::array kSignals{SIGINT, SIGTERM, SIGHUP, SIGPIPE};
  static inline std::atomic<int> pending = 0;
};

struct SuiteRequest {
  std::string manifest;
  std::string golden;
  std::optional<std::string> command;
  suite::Patience patience;
  std::vector<std::string> only;
  std::vector<std::string> skip;
  VerdictFlags flags;
  LibraryFlags library;
  PictureOptions picture;
  int threads = 0;
};

bool parseSuiteRequest(Arguments arguments, SuiteRequest& request) {
  CommandLine line("suite",
                   "Draws a manifest's scenes, with brickshot or another renderer, and judges each picture. Exits with "
                   "0 if all pass, 1 if one does not, and 2 for wrong usage or unreadable input.",
                   "  brickshot suite scenes.jsonl --golden golden --update\n"
                   "  brickshot suite scenes.jsonl --golden golden --html report.html\n"
                   "  brickshot suite scenes/portable/suite.jsonl --renderer 'mine {input} {output} {lat} {lon}'");
  line.positional("MANIFEST", "A JSON Lines file with one scene a line", request.manifest);
  line.option("-g,--golden", "FOLDER", "The pictures that are known to be right", request.golden);
  line.option("--renderer", "COMMAND",
              "Another program to draw with, run without a shell. It may hold {input} {output} {width} {height} {lat} "
              "{lon} {fov} {camera} {color} {library} {options}",
              [&request](const std::string& text) { request.command = text; });
  addSecondsFlag(line, "--timeout", "The time for one scene", request.patience.seconds);
  line.option("--only", "PATTERN", "Run only the scenes that match, such as 'bfc/mirror*'; may be repeated",
              [&request](const std::string& text) { request.only.push_back(text); });
  line.option("--skip", "PATTERN", "Leave out the scenes that match; may be repeated",
              [&request](const std::string& text) { request.skip.push_back(text); });
  request.library.addTo(line);
  addThreadsFlag(line, request.threads);
  request.flags.addTo(line);
  line.option("-o,--output", "FOLDER", "Keep the pictures in FOLDER/actual, and the changes in FOLDER/difference",
              request.flags.output);
  addPictureFlags(line, request.picture);
  addLimitFlags(line, request.picture);
  return line.parse(arguments);
}

/// Those of the scenes that --only and --skip leave out count too.
void addSuiteInputs(guard::Inputs& inputs, const SuiteRequest& request, const Library& library,
                    const std::vector<suite::Scene>& scenes) {
  inputs.addFile(request.manifest);
  inputs.addFile(request.flags.criteria.maskPath);
  inputs.addGolden(request.golden);
  std::vector<std::string> models;
  for (const suite::Scene& scene : scenes) {
    models.push_back(scene.job.resolvedInput);
    inputs.addFile(scene.criteria.maskPathFor(scene.name));
    if (!request.golden.empty()) inputs.addGolden(std::filesystem::path(request.golden) / scene.name);
  }
  inputs.addModels(library, std::move(models), request.picture.load);
  // The other renderer may be a script, or be given a file of settings.
  const std::string command = request.command.value_or("");
  for (const std::string_view word : split(command, ' ')) inputs.addFile(word.substr(word.find('=') + 1));
}

std::vector<suite::Scene> chosenScenes(const SuiteRequest& request, std::vector<suite::Scene> scenes) {
  std::erase_if(scenes, [&request](const suite::Scene& scene) {
    return (!request.only.empty() && !matchesAny(scene, request.only)) || matchesAny(scene, request.skip);
  });
  if (scenes.empty()) throw Error(ErrorKind::BadOption, "--only and --skip leave no scene");
  const auto needsGolden = std::ranges::find_if(scenes, [](const suite::Scene& scene) { return !scene.rule; });
  if (needsGolden == scenes.end()) return scenes;
  if (request.golden.empty()) {
    throw Error(ErrorKind::BadOption, needsGolden->job.where + ": the scene has no \"drawn\", so it needs --golden");
  }
  if (!isFolder(request.golden) && !request.flags.update) {
    throw Error(ErrorKind::NotFound, request.golden + ": there is no such folder; --update makes it");
  }
  return scenes;
}

suite::SuiteFolders claimFolders(const SuiteRequest& request, guard::Guard& guard) {
  const std::filesystem::path output = request.flags.output;
  if (output.empty()) return {request.golden};
  if (output == "-") throw Error(ErrorKind::BadOption, "--output must name a folder");
  suite::SuiteFolders folders{request.golden, output / "actual", output / "difference"};
  guard.claimFolder(folders.actual, "--output");
  guard.claimFolder(folders.difference, "--output");
  return folders;
}

suite::Renderer chosenRenderer(const SuiteRequest& request, const Library& library) {
  if (!request.command) return suite::ownRenderer(library, request.patience);
  const std::vector<std::filesystem::path> roots = request.library.chosenRoots();
  return suite::commandRenderer({*request.command, roots.empty() ? "" : roots.front()}, library, request.patience);
}

}  // namespace

int runSuite(Arguments arguments) {
  SuiteRequest request;
  if (!parseSuiteRequest(arguments, request)) return kSuccess;
  const Limits& limits = request.picture.load.limits;
  request.flags.criteria.loadMask(limits);
  request.patience.cancelled = DeferredSignals::came;
  std::vector<suite::Scene> allScenes = suite::readScenes(request.manifest, request.picture, request.flags.criteria);
  guard::Guard guard(request.flags.force);
  const Library library = request.library.open(guard);
  addSuiteInputs(guard.inputs(), request, library, allScenes);
  const VerdictOutputs reports = request.flags.claimReports(guard);
  const std::vector<suite::Scene> scenes = chosenScenes(request, std::move(allScenes));
  const suite::SuiteFolders folders = claimFolders(request, guard);
  const suite::Renderer renderer = chosenRenderer(request, library);

  const DeferredSignals signals;
  const suite::WorkFolder work;
  int status = kSuccess;
  withThreads(request.threads, [&] {
    diff::Report report{"suite", request.golden.empty() ? request.manifest : request.golden,
                        request.command.value_or("brickshot " BRICKSHOT_VERSION),
                        suite::runScenes(scenes, renderer, folders, work, guard)};
    status = request.flags.conclude(std::move(report), limits, guard, reports);
  });
  return status;
}

}  // namespace brickshot::cli
