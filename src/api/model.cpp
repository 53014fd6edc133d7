#include <fmt/format.h>

#include <algorithm>

#include "api/conversions.hpp"
#include "api/loader.hpp"
#include "api/state.hpp"
#include "brickshot/render.hpp"
#include "ldraw/names.hpp"
#include "ldraw/steps.hpp"
#include "model/graph_loader.hpp"
#include "model/logos.hpp"
#include "model/print_targets.hpp"
#include "model/tally.hpp"
#include "scene/extent.hpp"
#include "support/diagnostics.hpp"
#include "support/limit.hpp"

namespace brickshot {
namespace {

using detail::Access;

std::string whyNothingIsDrawn(const model::Graph& graph) {
  constexpr int kMostReasons = 5;
  std::string message = graph.root().file->label + ": nothing to draw";
  const std::vector<Diagnostic>& faults = graph.faults.list();
  const bool lacksGeometry = std::ranges::any_of(faults, isIncomplete);
  int reasons = 0;
  for (const Diagnostic& fault : faults) {
    if (isIncomplete(fault) != lacksGeometry || reasons++ >= kMostReasons) continue;
    message += fmt::format("; {}:{}: {}", fault.file, fault.line, fault.text);
  }
  if (reasons == 0) message += ": it holds no visible part, polygon or line";
  if (reasons > kMostReasons) message += fmt::format("; and {} more", reasons - kMostReasons);
  return message;
}

const library::Source& chooseSubmodel(library::Finder& finder, const library::Source& whole, const std::string& name) {
  if (name.empty()) return whole;
  if (const library::Source* block = finder.findBlock(ldraw::nameKey(trim(name)))) return *block;
  std::string others;
  for (const std::string& other : finder.submodelNames()) others += (others.empty() ? "; it has " : ", ") + other;
  throw Error(ErrorKind::BadOption,
              fmt::format("{}: there is no submodel '{}'{}", whole.file->label, excerpt(name), excerpt(others)),
              "submodel");
}

std::optional<Model> logoOf(const Library& library, int threads) {
  LoadOptions options;
  options.threads = threads;
  try {
    Model logo = Model::fromPart(library, model::kLogoFile, options);
    if (logo.complete()) return logo;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::NotFound && error.kind() != ErrorKind::BadInput) throw;
  }
  return std::nullopt;
}

Model loadModel(const Library& library, const LoadOptions& options, const detail::Opener& open) {
  return detail::Loader(library, options, open).load(detail::Loader::Afterwards::Close);
}

}  // namespace

namespace detail {

Opener fileOpener(std::filesystem::path path) {
  return [path = std::move(path)](library::Finder& finder) { return &finder.openFile(path); };
}

Opener memoryOpener(std::string_view bytes, const std::string& name, const Limits& limits) {
  if (bytes.size() > limits.fileBytes) throwLimit(name, limits.fileBytes, "bytes in a file", "max-file-size");
  return [bytes, name](library::Finder& finder) { return &finder.openModel(std::string(bytes), name, std::nullopt); };
}

Opener fileOrPartOpener(const std::string& name) {
  std::error_code ignored;
  const std::filesystem::file_status status = std::filesystem::status(name, ignored);
  const bool isFolder = std::filesystem::is_directory(status);
  if (name == "-" || (std::filesystem::exists(status) && !isFolder)) return fileOpener(name);
  return [name, isFolder](library::Finder& finder) {
    try {
      return &finder.openPart(name);
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::NotFound || !isFolder) throw;
      throw Error(ErrorKind::BadInput, name + ": this is a folder, not a model");
    }
  };
}

Loader::Loader(const Library& library, const LoadOptions& options, const Opener& open)
    : library_(Access::stateOf(library)),
      options_(options),
      finder_(std::make_unique<library::Finder>(library_->parts, options.limits, options.showHidden)) {
  finder_->setPassword(options.password);
  finder_->supplyFrom(options.readFile);
  withThreads(options.threads, [&] {
    whole_ = open(*finder_);
    root_ = &chooseSubmodel(*finder_, *whole_, options.submodel);
  });
  if (options.studs == Studs::Auto) logo_ = logoOf(library, options.threads);
}

std::shared_ptr<ModelState> Loader::loadState(const library::Source& root, Afterwards afterwards) {
  auto state = std::make_shared<ModelState>();
  state->library = library_;
  state->limits = options_.limits;
  state->logo = logo_;
  const library::PartsLibrary& parts = library_->parts;
  state->graph = model::loadGraph(parts, *finder_, root, options_);
  if (&root != whole_) state->graph.enclosingFile = whole_->file;
  state->assembly = model::assemble(state->graph, parts, options_, [&] {
    if (&root == root_) state->submodels = finder_->submodelNames();
    state->graph.scaffolding.reset();
    if (afterwards == Afterwards::Close) finder_.reset();
  });
  model::reportLostPrints(state->graph, state->assembly);
  return state;
}

Model Loader::load(Afterwards afterwards) {
  std::shared_ptr<ModelState> state;
  withThreads(options_.threads, [&] { state = loadState(*root_, afterwards); });
  std::vector<std::string>& files = state->graph.ownFiles;
  std::ranges::sort(files);
  files.erase(std::unique(files.begin(), files.end()), files.end());
  Model model = Access::modelOf(state);
  if (!state->assembly.pieces.empty()) return model;
  if (state->graph.missing.empty()) throw Error(ErrorKind::BadInput, whyNothingIsDrawn(state->graph));
  throw AllPartsMissing(whyNothingIsDrawn(state->graph), model);
}

}  // namespace detail

Model Model::fromFile(const Library& library, const std::filesystem::path& path, const LoadOptions& options) {
  return loadModel(library, options, detail::fileOpener(path));
}

Model Model::fromMemory(const Library& library, std::string_view bytes, const std::string& name,
                        const LoadOptions& options) {
  return loadModel(library, options, detail::memoryOpener(bytes, name, options.limits));
}

Model Model::fromPart(const Library& library, std::string_view name, const LoadOptions& options) {
  return loadModel(library, options, [name](library::Finder& finder) { return &finder.openPart(name); });
}

Model Model::open(const Library& library, const std::string& fileOrPart, const LoadOptions& options) {
  return loadModel(library, options, detail::fileOrPartOpener(fileOrPart));
}

ModelInfo Model::info() const {
  const mesh::Node& root = state_->graph.root();
  const ldraw::File& file = *root.file;
  const std::uint32_t steps = ldraw::stepCount(file);
  const std::vector<bool> shown = ldraw::shownAtStep(file, steps);
  mesh::Tally tally;
  for (std::size_t index = 0; index < shown.size(); ++index) {
    if (shown[index] && root.draws(index)) model::addToTally(tally, root, file.commands[index]);
  }
  std::vector<scene::Instance> instances;
  for (const model::Piece& piece : state_->assembly.pieces) {
    if (shown[piece.rootCommand]) instances.push_back(piece.instance);
  }
  const WideBox bounds = instances.empty() ? WideBox{dvec3(0), dvec3(0)} : scene::boundsOf(instances);
  // Meshes hold single precision, whose last digits mean nothing.
  const auto rounded = [](const dvec3& v) {
    const dvec3 near = glm::round(v * 1e4) / 1e4 + 0.0;
    return Vector3{near.x, near.y, near.z};
  };
  return {file.title,
          tally.triangles,
          tally.lines,
          tally.optionalLines,
          file.kind == ldraw::FileKind::Part ? 1 : tally.parts,
          static_cast<int>(steps),
          state_->submodels,
          rounded(bounds.low),
          rounded(bounds.high),
          {state_->graph.missing.begin(), state_->graph.missing.end()}};
}

const std::vector<Diagnostic>& Model::diagnostics() const {
  return state_->graph.faults.list();
}

PartKind Model::kind() const {
  return detail::publicKind(state_->graph.root().file->kind);
}

const std::vector<std::string>& Model::files() const {
  return state_->graph.ownFiles;
}

bool Model::complete() const {
  return std::ranges::none_of(diagnostics(), isIncomplete);
}

}  // namespace brickshot
