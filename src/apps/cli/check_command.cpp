#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "apps/check/inputs.hpp"
#include "apps/check/picture.hpp"
#include "apps/check/report.hpp"
#include "apps/cli/commands.hpp"
#include "apps/cli/shared_flags.hpp"
#include "apps/common/flag_wording.hpp"
#include "support/files.hpp"
#include "support/parallel.hpp"
#include "support/paths.hpp"
#include "support/strings.hpp"

namespace brickshot::cli {
namespace {

struct CheckRequest {
  batch::BatchInputs wanted;
  LibraryFlags library;
  InspectionOptions settings;
  /// Holds the limits, and the size of a panel.
  PictureOptions picture;
  std::string json;
  std::string output;
  bool outputIsFolder = false;
  bool force = false;
  bool quiet = false;
  int threads = 0;
};

bool parseCheckRequest(Arguments arguments, CheckRequest& request) {
  CommandLine line("check",
                   "Finds back faces that show from outside, misplaced BFC statements and bad quads. Exits with 0 if "
                   "there is no finding, 1 if there is one, and 2 for wrong usage or unreadable input.",
                   "  brickshot check my-part.dat -o faults.png\n"
                   "  brickshot check 3001 s/3001s01.dat new-parts/\n"
                   "  brickshot check --all-parts --json report.json");
  line.positionals("INPUT", "Files, folders or part numbers; - is standard input", request.wanted.named);
  line.option("--list", "FILE", "A file that names one input a line",
              [&request](const std::string& path) { request.wanted.lists.emplace_back(path); });
  line.flag("--all-parts", "Check every part in the library", request.wanted.allParts);
  request.library.addTo(line);
  request.library.addCacheFlagTo(line);
  addThreadsFlag(line, request.threads);
  line.group("What is reported");
  addNumberFlag(line, "--gap", "LDU", "Ignore what shows only through narrower openings", {0, 100},
                request.settings.gap);
  addNumberFlag(line, "--warp", "DEG", "How far a quad may be out of plane", {0, 90}, request.settings.warp);
  line.flag("--deep", "Also check the library files that an input merely uses", request.settings.deep);
  line.flag("--strict",
            "Count notes as findings: triangles without area, lines without length, singular matrices, unknown colours",
            request.settings.strict);
  line.group("Results");
  line.option("--json", "FILE", "Write a JSON report; - is standard output", request.json);
  line.option("-o,--output", "PATH",
              "Write a picture of the findings; for several inputs, a folder with one for each that has any",
              request.output);
  addForceFlag(line, request.force);
  addPictureFlags(line, request.picture, {"size"});
  line.flag("-q,--quiet", "Print nothing but errors", request.quiet);
  addLimitFlags(line, request.picture);
  return line.parse(arguments);
}

struct CheckOutputs {
  guard::Output json;
  /// Unless the pictures go to a folder.
  guard::Output picture;
};

CheckOutputs claimCheckOutputs(guard::Guard& guard, CheckRequest& request, const Library& library,
                               const std::vector<check::Input>& inputs) {
  const batch::BatchInputs& wanted = request.wanted;
  const bool isOneFile = wanted.named.size() == 1 && wanted.named.front() == inputs.front().name && inputs.size() == 1;
  request.outputIsFolder = !isOneFile || isFolder(request.output) || request.output.ends_with('/');
  if (request.outputIsFolder && guard::hasKnownExtension(request.output) && !isFolder(request.output))
    throw Error(ErrorKind::BadOption, "--output must name a folder when there are several inputs");
  for (const std::filesystem::path& list : wanted.lists) guard.inputs().addFile(list);
  std::vector<std::string> names;
  names.reserve(inputs.size());
  for (const check::Input& input : inputs) names.push_back(input.name);
  guard.inputs().addModels(library, std::move(names), request.picture.load);
  CheckOutputs outputs{guard.claim(request.json, guard::kJson, "--json"), {}};
  if (request.outputIsFolder) {
    guard.claimFolder(request.output, "--output");
  } else {
    outputs.picture = guard.claim(request.output, guard::pictureKindOf(request.output), "--output");
  }
  return outputs;
}

Inspection readForCheck(const Library& library, const check::Input& input, const LoadOptions& load) {
  if (input.isFile) return Inspection::fromFile(library, input.name, load);
  try {
    return Inspection::fromPart(library, input.name, load);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::NotFound || !isFolder(input.name)) throw;
    throw Error(ErrorKind::NotFound, input.name + ": this folder holds no .dat, .ldr, .mpd or .io file");
  }
}

check::Verdict checkInput(const CheckRequest& request, const Library& library, const check::Input& input,
                          guard::Guard& guard, const CheckOutputs& outputs) {
  const LoadOptions& load = request.picture.load;
  check::Verdict verdict{{}, input.name};
  try {
    Inspection inspection = readForCheck(library, input, load);
    guard.inputs().addModelFiles(inspection.files());
    InspectionOptions settings = request.settings;
    settings.inLibrary = input.isInLibrary;
    verdict = {inspection.run(settings), input.name};
    for (Finding& finding : verdict.findings) finding.text = withFlags(finding.text);
    if (request.output.empty() || (request.outputIsFolder && verdict.findings.empty())) return verdict;
    const guard::Output output =
        request.outputIsFolder ? guard.claim(request.output / input.pictureName, guard::kPng) : outputs.picture;
    const Image image =
        check::drawFindings(std::move(inspection), verdict.findings, load.limits, request.picture.render);
    if (image.pixels().empty()) {
      verdict.warnings.push_back({Severity::Warning, input.name, 0, "there is nothing to draw, so it has no picture"});
      return verdict;
    }
    output.save(image);
    verdict.picture = output.path();
  } catch (const Error& error) {
    verdict.error = withFlags(error.what());
  }
  return verdict;
}

void printCheckMessages(const std::vector<check::Verdict>& verdicts, bool quiet) {
  std::set<std::string> said;
  for (const check::Verdict& verdict : verdicts) {
    for (const Diagnostic& warning : verdict.warnings) {
      if (!quiet && said.insert(toString(warning)).second) fmt::print(stderr, "{}\n", toString(warning));
    }
    if (!verdict.error.empty()) fmt::print(stderr, "brickshot: error: {}\n", printable(verdict.error));
  }
}

int concludeCheck(const CheckRequest& request, const CheckOutputs& outputs,
                  const std::vector<check::Verdict>& verdicts) {
  printCheckMessages(verdicts, request.quiet);
  const bool stdoutTaken = outputs.picture.path() == "-" || outputs.json.path() == "-";
  if (!request.quiet && stdoutTaken) fmt::print(stderr, "{}", check::textReport(verdicts));
  if (!request.quiet && !stdoutTaken) writeOutput("-", check::textReport(verdicts));
  if (outputs.json) outputs.json.write(check::jsonReport(verdicts));
  int status = kSuccess;
  for (const check::Verdict& verdict : verdicts) {
    if (!verdict.error.empty()) return kWrongUsage;
    if (!verdict.findings.empty()) status = kFailure;
  }
  return status;
}

}  // namespace

int runCheck(Arguments arguments) {
  CheckRequest request;
  if (!parseCheckRequest(arguments, request)) return kSuccess;
  guard::Guard guard(request.force);
  const Library library = request.library.open(guard);
  const std::vector<check::Input> inputs = check::listInputs(library, request.library.chosenRoots(), request.wanted);
  if (inputs.empty())
    throw Error(ErrorKind::BadOption, "name a file, a folder or a part to check, or give --all-parts");
  const CheckOutputs outputs = claimCheckOutputs(guard, request, library, inputs);
  std::vector<check::Verdict> verdicts(inputs.size());
  withThreads(request.threads, [&] {
    parallelFor(inputs.size(), true, [&](std::size_t index) {
      verdicts[index] = checkInput(request, library, inputs[index], guard, outputs);
    });
  });
  return concludeCheck(request, outputs, verdicts);
}

}  // namespace brickshot::cli
