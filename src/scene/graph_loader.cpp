#include "scene/graph_loader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "ldraw/steps.hpp"
#include "scene/plan.hpp"
#include "scene/tally.hpp"
#include "scene/textures.hpp"
#include "support/limit.hpp"
#include "support/parallel.hpp"

namespace brickshot::scene {
namespace {

using ldraw::Source;

/// Reading fewer new files than this takes less time than starting threads.
constexpr std::size_t kFilesWorthThreads = 32;

bool isStud(const ldraw::File& file) {
  return file.kind == ldraw::FileKind::Primitive && toLower(file.name).starts_with("stud") &&
         file.name != "studline.dat";
}

/// Loads level by level, the files of each level in parallel.
class GraphLoader {
 public:
  GraphLoader(const ldraw::PartsLibrary& library, ldraw::Finder& finder, TextureLoader& textures,
              const LoadOptions& options)
      : library_(library), finder_(finder), options_(options), textures_(textures) {}

  Graph load(const Source& root) {
    nodeFor(root);
    for (std::size_t begin = 0, depth = 0; begin < graph_.nodes.size(); ++depth) {
      checkNesting(graph_.root(), depth, options_.limits);
      const std::size_t end = graph_.nodes.size();
      loadChildren(begin, end);
      begin = end;
    }
    tallyGraph(graph_, options_.limits);
    return std::move(graph_);
  }

 private:
  struct Lookup {
    const ldraw::Place* place = nullptr;
    const ldraw::Name* name = nullptr;
    bool mayUpgrade = false;
    const Source* source = nullptr;
    /// Why a file that exists could not be read.
    std::string fault{};
  };
  struct Use {
    Node* node;
    const ldraw::Command* command;
    std::size_t lookup;
  };
  using LookupKey = std::tuple<const ldraw::Place*, std::string_view, bool>;
  struct LookupHash {
    std::size_t operator()(const LookupKey& key) const {
      return std::hash<std::string_view>()(std::get<1>(key)) ^ std::hash<const void*>()(std::get<0>(key));
    }
  };

  void loadChildren(std::size_t begin, std::size_t end) {
    const std::size_t firstNew = lookups_.size();
    std::vector<Use> uses;
    for (std::size_t index = begin; index < end; ++index) collectUses(graph_.nodes[index], uses);
    const std::size_t count = lookups_.size() - firstNew;
    parallelFor(count, count >= kFilesWorthThreads, [&](std::size_t index) { resolve(lookups_[firstNew + index]); });
    for (const Use& use : uses) link(use);
  }

  void collectUses(Node& node, std::vector<Use>& uses) {
    const ldraw::File& file = *node.file;
    if (file.names.empty()) return;
    const bool mayUpgrade =
        (options_.studs != Studs::Plain || options_.curves != Curves::Normal) && !file.name.starts_with("48/");
    std::vector<bool> seen(file.names.size());
    for (std::size_t index = 0; index < file.commands.size(); ++index) {
      const ldraw::Command& command = file.commands[index];
      if (command.type != ldraw::LineType::Reference || !node.draws(index)) continue;
      const std::uint32_t nameIndex = node.referenceOf(command).name;
      if (seen[nameIndex]) continue;
      seen[nameIndex] = true;
      const ldraw::Name& name = file.names[nameIndex];
      const ldraw::Place* place = places_[node.index];
      const bool upgrades = mayUpgrade && !(node.isLettered && name.key.starts_with("stud"));
      const auto [entry, isNew] = lookupIndices_.try_emplace({place, name.key, upgrades}, lookups_.size());
      if (isNew) lookups_.push_back({place, &name, upgrades});
      uses.push_back({&node, &command, entry->second});
    }
  }

  void resolve(Lookup& lookup) const {
    throwIfCancelled(options_.cancelled);
    try {
      lookup.source = finder_.find(lookup.place, lookup.name->key);
      if (lookup.source != nullptr && lookup.mayUpgrade) lookup.source = upgraded(*lookup.source);
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::Limit) throw;
      lookup.fault = error.what();
    }
  }

  /// The library's finer version of one of its own primitives, if the options ask for one and it exists.
  [[nodiscard]] const Source* upgraded(const Source& plain) const {
    if (plain.place != nullptr || plain.file->kind != ldraw::FileKind::Primitive) return &plain;
    const std::string& name = plain.file->name;
    const Source* finer = nullptr;
    if (options_.studs == Studs::Logo && name == "stud.dat") finer = finder_.find(nullptr, "stud-logo4.dat");
    if (options_.studs == Studs::Logo && name == "stud2.dat") finer = finder_.find(nullptr, "stud2-logo4.dat");
    if (finer == nullptr && options_.curves == Curves::Fine) finer = finder_.find(nullptr, "48/" + name);
    return finer != nullptr ? finer : &plain;
  }

  void link(const Use& use) {
    const Lookup& lookup = lookups_[use.lookup];
    const ldraw::File& file = *use.node->file;
    const std::uint32_t nameIndex = use.node->referenceOf(*use.command).name;
    if (lookup.source != nullptr) {
      use.node->children[nameIndex] = &nodeFor(*lookup.source);
      return;
    }
    // The fault may be this model's alone.
    use.node->fromLibraryAlone = false;
    if (!missingKeys_.insert(lookup.name->key).second) return;
    const std::string name = excerpt(file.names[nameIndex].written);
    graph_.missing.insert(name);
    std::string text = lookup.fault.empty() ? fmt::format("cannot find '{}'", name) : lookup.fault;
    if (library_.empty() && missingKeys_.size() == 1)
      text += fmt::format("; no LDraw library was found: {}", ldraw::kWhereToGetALibrary);
    graph_.faults.add({Severity::Incomplete, file.label, use.command->line, std::move(text)});
  }

  Node& nodeFor(const Source& source) {
    Node*& known = nodesBySource_[&source];
    if (known != nullptr) return *known;
    const ldraw::File& file = *source.file;
    throwIfCancelled(options_.cancelled);
    commands_ += file.commands.size();
    if (commands_ > options_.limits.meshElements) ldraw::throwMeshLimit(file.label, options_.limits);

    Node& node = graph_.nodes.emplace_back();
    known = &node;
    places_.push_back(source.place);
    node.index = static_cast<std::uint32_t>(graph_.nodes.size() - 1);
    node.file = source.file;
    node.children.resize(file.names.size());
    // Meshes point into the colours that a file defines, and only this model keeps the file alive.
    node.fromLibraryAlone = source.place == nullptr && file.colors.empty();
    node.isFitting = isStud(file);
    node.isLettered = node.isFitting && file.name.ends_with("-logo4.dat") && options_.studs == Studs::Logo;
    if (node.index != 0 && ldraw::hidesAnything(file)) node.drawn = ldraw::shownWhenReferenced(file);
    textures_.attach(node, source.place, graph_.faults);

    for (const Diagnostic& diagnostic : file.diagnostics) graph_.faults.add(diagnostic);
    if (file.studioTextureLine != 0 && !std::exchange(warnedOfStudioTextures_, true)) {
      graph_.faults.add({Severity::Warning, file.label, file.studioTextureLine,
                         "Studio textures (PE_TEX_INFO) are not supported; the parts are drawn bare"});
    }
    return node;
  }

  const ldraw::PartsLibrary& library_;
  ldraw::Finder& finder_;
  const LoadOptions& options_;
  TextureLoader& textures_;
  Graph graph_;
  /// By node.
  std::vector<const ldraw::Place*> places_;
  std::unordered_map<const Source*, Node*> nodesBySource_;
  std::vector<Lookup> lookups_;
  std::unordered_map<LookupKey, std::size_t, LookupHash> lookupIndices_;
  std::set<std::string_view> missingKeys_;
  std::uint64_t commands_ = 0;
  bool warnedOfStudioTextures_ = false;
};

}  // namespace

Graph loadGraph(const ldraw::PartsLibrary& library, ldraw::Finder& finder, const Source& root,
                const LoadOptions& options) {
  TextureLoader textures(finder, library.cache(), options);
  Graph graph = GraphLoader(library, finder, textures, options).load(root);
  if (!textures.hasDeferred()) return graph;
  // Large images wait until every limit has been checked. A damaged one changes what is drawn, hence the second pass.
  planMeshes(graph, options.limits);
  textures.decodeDeferred();
  graph = {};
  return GraphLoader(library, finder, textures, options).load(root);
}

}  // namespace brickshot::scene
