#include "apps/cli/commands.hpp"
#include "apps/cli/shared_flags.hpp"
#include "apps/cli/verdict_flags.hpp"
#include "support/parallel.hpp"
#include "support/paths.hpp"

namespace brickshot::cli {
namespace {

struct DiffRequest {
  std::string expected;
  std::string actual;
  VerdictFlags flags;
  /// Holds the limits.
  PictureOptions picture;
  int threads = 0;

  [[nodiscard]] const Limits& limits() const { return picture.load.limits; }
};

bool parseDiffRequest(Arguments arguments, DiffRequest& request) {
  CommandLine line("diff",
                   "Compares two PNGs, or two folders of them. Exits with 0 if nothing differs, 1 if something does, "
                   "and 2 for wrong usage or unreadable input.",
                   "  brickshot diff old.png new.png -o difference.png\n"
                   "  brickshot diff golden out --tolerance 1 --html report.html --junit report.xml\n"
                   "  brickshot diff golden out --update");
  line.positional("EXPECTED", "The PNG or the folder that is known to be right", request.expected);
  line.positional("ACTUAL", "The PNG or the folder to check; - is standard input", request.actual);
  addThreadsFlag(line, request.threads);
  request.flags.addTo(line);
  line.flag("--prune", "With --update, also remove each expected image that has no actual one", request.flags.prune);
  line.option("-o,--output", "PATH", "Write the difference image; for folders, a folder with one for each change",
              request.flags.output);
  line.group("Limits");
  for (const Option& option : limitOptions()) {
    if (option.name == "max-file-size" || option.name == "max-pixels") addDeclaredFlag(line, option, request.picture);
  }
  return line.parse(arguments);
}

std::vector<diff::Outcome> diffFiles(const DiffRequest& request) {
  const VerdictFlags& flags = request.flags;
  const diff::Pair pair = diff::pairFiles(request.expected, request.actual, flags.update, request.limits());
  if (flags.update && pair.expected.held) throw Error(ErrorKind::BadOption, "--update needs EXPECTED to be a file");
  std::filesystem::path output = flags.output;
  if (isFolder(output)) output /= pair.name;
  for (const diff::Source& source : {pair.expected, pair.actual}) {
    flags.protect(source.path);
    refuseToOverwrite(output, source.path);
  }
  Image difference;
  diff::Outcome outcome =
      diff::judgePair(pair, flags.criteria, request.limits(), output.empty() ? nullptr : &difference);
  diff::saveDifference(outcome, difference, output);
  return {outcome};
}

std::vector<diff::Outcome> diffFolders(const DiffRequest& request) {
  const VerdictFlags& flags = request.flags;
  if (flags.output == "-") throw Error(ErrorKind::BadOption, "--output must name a folder when folders are compared");
  flags.protect(request.expected);
  flags.protect(request.actual);
  const std::filesystem::path output = flags.output;
  std::vector<diff::Pair> pairs =
      diff::pairFolders(request.expected, request.actual, flags.update, {output, flags.criteria.maskPath});
  std::vector<diff::Outcome> outcomes(pairs.size());
  parallelFor(pairs.size(), true, [&](std::size_t index) {
    diff::Outcome& outcome = outcomes[index];
    Image difference;
    outcome = diff::judgePair(std::move(pairs[index]), flags.criteria, request.limits(),
                              output.empty() ? nullptr : &difference);
    if (!outcome.ok()) diff::saveDifference(outcome, difference, output / outcome.pair.name);
  });
  return outcomes;
}

}  // namespace

int runDiff(Arguments arguments) {
  DiffRequest request;
  if (!parseDiffRequest(arguments, request)) return kSuccess;
  VerdictFlags& flags = request.flags;
  if (flags.prune && !flags.update) throw Error(ErrorKind::BadOption, "--prune needs --update");
  flags.checkOutputs();
  flags.criteria.loadMask(request.limits());
  const bool folders = isFolder(request.actual) && (isFolder(request.expected) || !isPresent(request.expected));
  int status = kSuccess;
  withThreads(request.threads, [&] {
    std::vector<diff::Outcome> outcomes = folders ? diffFolders(request) : diffFiles(request);
    status = flags.conclude({"diff", request.expected, request.actual, std::move(outcomes)}, request.limits());
  });
  return status;
}

}  // namespace brickshot::cli
