#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "apps/cli/batch_console.hpp"
#include "apps/cli/batch_flags.hpp"
#include "apps/cli/commands.hpp"
#include "apps/cli/model_input.hpp"
#include "apps/cli/stop_signals.hpp"
#include "apps/dataset/listed_parts.hpp"
#include "apps/dataset/making.hpp"
#include "apps/guard/leftovers.hpp"
#include "platform/threads.hpp"
#include "support/files.hpp"
#include "support/paths.hpp"
#include "support/strings.hpp"
#include "support/training_set.hpp"

namespace brickshot::cli {
namespace {

struct DatasetFlags {
  batch::BatchInputs inputs;
  std::filesystem::path settingsFile;
  /// In order. They go over those of that file.
  std::vector<std::function<void(dataset::Recipe&)>> changes;
  bool namesBackgrounds = false;
  /// With the limits and the password alone.
  DatasetOptions options;
  std::filesystem::path folder = "dataset";
  batch::BufferChoice buffers;
  batch::Shard shard;
  std::set<std::uint64_t> only;
  bool skipExisting = false;
  bool force = false;
  bool dryRun = false;
  LibraryFlags library;
  int threads = 0;

  [[nodiscard]] bool namesParts() const { return !inputs.named.empty() || !inputs.lists.empty() || inputs.allParts; }
  [[nodiscard]] bool makesWholeSet() const { return shard.count == 1 && only.empty(); }
};

void addDatasetOptionFlags(CommandLine& line, DatasetFlags& flags) {
  for (const Option& option : datasetOptions()) {
    const auto set = [&flags, name = option.name](const std::string& text) {
      try {
        DatasetOptions trial;
        setDatasetOption(trial, name, text);
      } catch (const Error& error) {
        throw Error(error.kind(), fmt::format("--{}", error.what()));
      }
      flags.namesBackgrounds |= name == "backgrounds";
      flags.changes.emplace_back([name, text](dataset::Recipe& recipe) { recipe.set(name, text); });
    };
    const std::string names = fmt::format("--{}{}{}", option.name, option.alias.empty() ? "" : ",--", option.alias);
    line.group(std::string(option.group));
    if (option.kind == OptionKind::Switch) {
      line.flag(names, option.fullHelp(), set);
    } else {
      line.option(names, std::string(option.valueName), option.fullHelp(), set);
    }
  }
}

void addDatasetFileFlags(CommandLine& line, DatasetFlags& flags) {
  line.group("Outputs");
  line.option("-o,--out", "DIR", "The set's folder (default dataset)",
              [&flags](const std::string& path) { flags.folder = path.empty() ? "." : path; });
  line.option("--layout", "coco|yolo|folders", "How the pictures and their labels are stored (default coco)",
              [&flags](const std::string& word) {
                flags.changes.emplace_back([layout = dataset::parseLayout(word)](auto& to) { to.layout = layout; });
              });
  line.option(
      "--format", "png|jpeg|webp", "The format of the pictures (default png)", [&flags](const std::string& word) {
        flags.changes.emplace_back([format = batch::parsePictureFormat(word)](auto& to) { to.format = format; });
      });
  line.option("--buffers", "LIST", "Any of depth,normals,ids, to write as NumPy arrays",
              [&flags](const std::string& list) { chooseBuffers(flags.buffers, list); });
  addForceFlag(line, flags.force);

  line.group("Running");
  flags.library.addTo(line);
  line.flag("--skip-existing", "Leave whole pictures that exist, to resume, enlarge or gather a set",
            flags.skipExisting);
  line.option("--shard", "I/N", "Make only share I of N, counted from 1",
              [&flags](const std::string& text) { flags.shard = batch::parseShard(text); });
  line.option("--only", "LIST", "Make only the pictures with these indices, counted from 0",
              [&flags](const std::string& list) {
                for (const std::string_view word : split(list, ',')) {
                  const std::optional<std::uint64_t> index = parseUnsigned(word);
                  if (!index)
                    throw Error(ErrorKind::BadOption, "--only: expected an index, not '" + excerpt(word) + "'");
                  flags.only.insert(*index);
                }
              });
  line.flag("--dry-run", "Check the parts and the options, and print dataset.json, but draw nothing", flags.dryRun);
  addThreadsFlag(line, flags.threads);
  flags.library.addCacheFlagTo(line);
}

bool parseDatasetFlags(Arguments arguments, DatasetFlags& flags) {
  CommandLine line("dataset", "Makes a labelled training set. A seed and an index fix each picture.",
                   "  brickshot dataset 3001 3003 3039 --count 3000 --size 128 --layout folders --out bricks\n"
                   "  brickshot dataset --list wanted.xml --instances 5,20 --backgrounds photos --out table\n"
                   "  brickshot dataset --settings table --only 17 --out again");
  addPartListFlags(line, flags.inputs);
  line.option("--settings", "PATH", "A set or its dataset.json, whose parts and options hold unless others are given",
              [&flags](const std::filesystem::path& path) {
                flags.settingsFile = path != "-" && isFolder(path) ? path / kRecipeName : path;
              });
  addDatasetFileFlags(line, flags);
  addDatasetOptionFlags(line, flags);
  addLimitFlags(line, flags.options.picture);
  if (!line.parse(arguments)) return false;
  const auto refuse = [](const char* message) { throw Error(ErrorKind::BadOption, message); };
  if (!flags.namesParts() && flags.settingsFile.empty())
    refuse("name some parts, or use --list, --all-parts or --settings; see 'brickshot dataset --help'");
  if (flags.inputs.partFilter && !flags.inputs.allParts) refuse("--title, --category and --without need --all-parts");
  if (std::ranges::count(flags.inputs.lists, "-") + (flags.settingsFile == "-" ? 1 : 0) > 1)
    refuse("standard input can be read only once");
  if (!flags.only.empty() && flags.shard.count > 1) refuse("--only cannot go with --shard");
  return true;
}

dataset::Recipe recipeOf(const DatasetFlags& flags) {
  dataset::Recipe recipe = flags.settingsFile.empty() ? dataset::Recipe() : dataset::readRecipe(flags.settingsFile);
  if (flags.namesBackgrounds) recipe.backgrounds.clear();
  for (const auto& change : flags.changes) change(recipe);
  return recipe;
}

std::vector<DatasetPart> partsOf(const Library& library, DatasetFlags& flags, const dataset::Recipe& recipe) {
  std::vector<DatasetPart> parts;
  if (!flags.namesParts()) {
    for (const DatasetClass& one : recipe.classes) parts.push_back(one.part);
    return parts;
  }
  std::vector<Diagnostic> warnings;
  flags.inputs.listOptions.ignoreColors = !flags.options.colors.empty();
  parts = dataset::listedParts(library, flags.inputs, flags.options.picture.load, warnings);
  reportDiagnostics(warnings, flags.options.picture);
  return parts;
}

void addDatasetInputs(guard::Inputs& inputs, const Library& library, const DatasetFlags& flags, const Dataset& set) {
  inputs.addFile(flags.settingsFile);
  for (const std::filesystem::path& list : flags.inputs.lists) inputs.addFile(list);
  for (const std::filesystem::path& background : set.backgrounds()) inputs.addFile(background);
  std::vector<std::string> names;
  for (const DatasetClass& one : set.classes()) names.push_back(one.part.input);
  inputs.addModels(library, std::move(names), flags.options.picture.load);
}

ExitStatus makeSet(const DatasetFlags& flags, const Dataset& set, const dataset::SetFolder& folder) {
  const batch::ShardDeal deal(flags.shard, set.size());
  std::uint64_t from = 0;
  const auto next = [&]() -> std::optional<std::uint64_t> {
    const auto chosen = flags.only.lower_bound(from);
    const std::uint64_t index = flags.only.empty()           ? deal.firstFrom(from)
                                : chosen != flags.only.end() ? *chosen
                                                             : set.size();
    if (index >= set.size()) return std::nullopt;
    from = index + 1;
    return index;
  };
  // Other shards may be writing from other machines, where there is no telling whether they still run.
  const bool tidies = flags.skipExisting && flags.makesWholeSet();
  guard::Leftovers leftovers;
  bool stopped = false;

  if (flags.only.empty()) reportDiagnostics(folder.checkSplits(flags.options.validation), flags.options.picture);
  folder.describe();
  BatchConsole console(flags.only.empty() ? deal.size() : flags.only.size());
  stopGentlyOnSignals();
  dataset::makePictures({set, folder, flags.options.picture, flags.skipExisting}, next,
                        [&](const batch::Outcome& outcome) {
                          stopped = stopped || outcome.stoppedRun;
                          if (tidies && !outcome.skipped) folder.noteFiles(outcome.job.number - 1, leftovers);
                          console.add(outcome);
                        });
  try {
    if (flags.makesWholeSet() && !stopped && !isStopRequested()) folder.gather(isStopRequested, leftovers);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::Cancelled) console.addError(error.what());
  }
  if (tidies) leftovers.remove();
  return console.finish();
}

}  // namespace

int runDataset(Arguments arguments) {
  DatasetFlags flags;
  if (!parseDatasetFlags(arguments, flags)) return kSuccess;
  dataset::Recipe recipe = recipeOf(flags);
  DatasetOptions& options = flags.options;
  recipe.applyTo(options);
  if (recipe.layout == dataset::Layout::Folders && options.instances.high > 1)
    throw Error(ErrorKind::BadOption, "--layout folders gives a picture one class, so it needs --instances 1");
  if (!flags.only.empty() && *flags.only.rbegin() >= options.count) {
    throw Error(ErrorKind::BadOption,
                fmt::format("--only: there is no picture {}; the last is {}", *flags.only.rbegin(), options.count - 1));
  }
  options.picture.render.depthBuffer = flags.buffers.depth;
  options.picture.render.normalBuffer = flags.buffers.normals;
  options.picture.load.cancelled = options.picture.render.cancelled = isStopRequested;

  ExitStatus status = kSuccess;
  withThreads(flags.threads > 0 ? flags.threads : platform::defaultThreadCount(), [&] {
    guard::Guard guard(flags.force);
    const Library library = flags.library.open(guard);
    const Dataset set(library, partsOf(library, flags, recipe), options);
    const std::string storedDigest = recipe.libraryDigest;
    recipe.adopt(set, library, options.picture.load);
    if (!storedDigest.empty() && storedDigest != recipe.libraryDigest && !flags.namesParts()) {
      reportDiagnostics(
          {{Severity::Warning, flags.settingsFile, 0, "the parts or the colour table differ from that set's"}},
          options.picture);
    }
    if (flags.dryRun) return writeOutput("-", recipe.json());
    addDatasetInputs(guard.inputs(), library, flags, set);
    status = makeSet(flags, set, dataset::SetFolder(flags.folder, set, recipe, flags.buffers, guard));
  });
  raiseStopSignal();
  if (recipe.layout == dataset::Layout::Coco && flags.shard.count > 1 && !flags.dryRun)
    fmt::print(stderr,
               "note: once all shards are done, run it with --skip-existing and no --shard for the COCO files\n");
  return status;
}

}  // namespace brickshot::cli
