#include "brickshot/inspection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "api/state.hpp"
#include "brickshot/render.hpp"
#include "inspection/inspect.hpp"
#include "model/graph_loader.hpp"
#include "support/diagnostics.hpp"

namespace brickshot {
namespace {

/// Any text parses, so a file of another kind would otherwise be called clean.
void requireLdraw(const ldraw::File& file) {
  const bool isLdraw = !file.commands.empty() || !file.bfcFaults.empty() || file.kind != ldraw::FileKind::Model ||
                       !file.colors.empty() || std::ranges::any_of(file.diagnostics, isIncomplete);
  if (!isLdraw) throw Error(ErrorKind::BadInput, file.label + ": nothing to check: it holds no part, polygon or line");
}

void requireTolerance(double value, const std::string& option) {
  if (std::isfinite(value) && value >= 0) return;
  throw Error(ErrorKind::BadOption, fmt::format("{} must be a number from 0 up, not {}", option, value), option);
}

}  // namespace

struct Inspection::State {
  /// `open` gives the inspected file.
  template <class Open>
  State(const Library& library, LoadOptions options, bool fromLibrary, const Open& open)
      : load(std::move(options)), isPart(fromLibrary) {
    loaded.library = detail::Access::stateOf(library);
    loaded.limits = load.limits;
    withThreads(load.threads, [&] {
      library::Finder finder(loaded.library->parts, load.limits, load.showHidden);
      finder.setPassword(load.password);
      finder.supplyFrom(load.readFile);
      loaded.graph = model::loadGraph(loaded.library->parts, finder, open(finder), load);
      loaded.graph.scaffolding.reset();
      loaded.submodels = finder.submodelNames();
    });
    std::vector<std::string>& files = loaded.graph.ownFiles;
    std::ranges::sort(files);
    files.erase(std::unique(files.begin(), files.end()), files.end());
  }

  LoadOptions load;
  bool isPart;
  /// It lacks its assembly.
  detail::ModelState loaded;
};

Inspection::Inspection(std::unique_ptr<State> state) : state_(std::move(state)) {}
Inspection::Inspection(Inspection&&) noexcept = default;
Inspection& Inspection::operator=(Inspection&&) noexcept = default;
Inspection::~Inspection() = default;

Inspection Inspection::fromFile(const Library& library, const std::filesystem::path& path, const LoadOptions& options) {
  const auto open = [&path](library::Finder& finder) -> const library::Source& {
    const library::Source& source = finder.openFile(path);
    requireLdraw(*source.file);
    return source;
  };
  return Inspection(std::make_unique<State>(library, options, false, open));
}

Inspection Inspection::fromPart(const Library& library, std::string_view name, const LoadOptions& options) {
  const auto open = [name](library::Finder& finder) -> const library::Source& { return finder.openPart(name); };
  return Inspection(std::make_unique<State>(library, options, true, open));
}

const std::string& Inspection::name() const {
  return state_->loaded.graph.root().file->label;
}

const std::vector<std::string>& Inspection::files() const {
  return state_->loaded.graph.ownFiles;
}

InspectionResult Inspection::run(const InspectionOptions& options) const {
  requireTolerance(options.gap, "gap");
  requireTolerance(options.warp, "warp");
  InspectionOptions meant = options;
  meant.inLibrary = options.inLibrary || state_->isPart;
  const detail::ModelState& loaded = state_->loaded;
  InspectionResult result;
  withThreads(state_->load.threads, [&] {
    result = inspection::inspect(loaded.graph, loaded.library->parts.colors(), meant, loaded.limits);
  });
  return result;
}

std::optional<Model> Inspection::toModel() && {
  const std::unique_ptr<State> state = std::move(state_);
  const auto whole = std::make_shared<detail::ModelState>(std::move(state->loaded));
  withThreads(state->load.threads,
              [&] { whole->assembly = model::assemble(whole->graph, whole->library->parts, state->load); });
  if (whole->assembly.pieces.empty()) return std::nullopt;
  return detail::Access::modelOf(whole);
}

}  // namespace brickshot
