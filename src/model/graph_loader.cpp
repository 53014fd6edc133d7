#include "model/graph_loader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "ldraw/steps.hpp"
#include "model/lookups.hpp"
#include "model/plan.hpp"
#include "model/print_targets.hpp"
#include "model/tally.hpp"
#include "model/textures.hpp"
#include "support/limit.hpp"
#include "support/parallel.hpp"

namespace brickshot::model {
namespace {

using library::Source;

/// Whether it is named as LDraw.org names parts: "3001.dat", "u9132.dat", "s/3001s01.dat".
bool looksOfficial(std::string_view key) {
  if (!key.ends_with(".dat")) return false;
  key.remove_prefix(key.rfind('/') + 1);
  if (std::string_view("mstu").find(key.front()) != std::string_view::npos) key.remove_prefix(1);
  return key.front() >= '0' && key.front() <= '9';
}

/// Links the files level by level, so that nodes and faults come in one order however the threads ran.
class GraphLoader {
 public:
  GraphLoader(const library::PartsLibrary& library, Lookups& lookups, TextureLoader& textures,
              const LoadOptions& options)
      : library_(library), lookups_(lookups), options_(options), textures_(textures) {}

  Graph load(const Source& root) {
    addNode(lookups_.foundOf(root));
    for (std::size_t begin = 0, depth = 0; begin < graph_.nodes.size(); ++depth) {
      checkNesting(graph_.root(), depth, options_.limits);
      for (const std::size_t end = graph_.nodes.size(); begin < end; ++begin) linkChildren(graph_.nodes[begin]);
    }
    tallyGraph(graph_, options_.limits);
    dropPrintsWithoutTarget(graph_);
    return std::move(graph_);
  }

 private:
  void linkChildren(Node& node) {
    const ldraw::File& file = *node.file;
    if (node.children.empty()) return;
    const std::vector<const Lookups::Lookup*>& lookups = lookups_.namesOf(*found_[node.index], node.drawn);
    const auto isFound = [](const Lookups::Lookup* lookup) { return lookup != nullptr && lookup->found != nullptr; };
    if (node.drawn.empty() && std::ranges::all_of(lookups, isFound)) {
      // Names are listed as they are first used, so this is the order of the commands, without a pass over them.
      for (std::uint32_t name = 0; name < lookups.size(); ++name) linkChild(node, name, *lookups[name]);
      return;
    }
    for (std::size_t index = 0; index < file.commands.size(); ++index) {
      const ldraw::Command& command = file.commands[index];
      if (command.type != ldraw::LineType::Reference || !node.draws(index)) continue;
      const std::uint32_t name = node.nameOf(command);
      assert(lookups[name] != nullptr);
      if (lookups[name]->found == nullptr) {
        reportMissing(node, command, *lookups[name]);
      } else if (node.children[name] == nullptr) {
        linkChild(node, name, *lookups[name]);
      }
    }
  }

  void linkChild(Node& node, std::uint32_t name, const Lookups::Lookup& lookup) {
    node.children[name] = &nodeFor(*lookup.found);
    if (lookup.plain == nullptr) return;
    node.plainChildren.resize(node.children.size());
    node.plainChildren[name] = &nodeFor(*lookup.plain);
  }

  void reportMissing(Node& node, const ldraw::Command& command, const Lookups::Lookup& lookup) {
    // The fault may be this model's alone.
    node.fromLibraryAlone = false;
    if (!missingKeys_.insert(*lookup.key).second) return;
    const ldraw::File& file = *node.file;
    const std::string name = excerpt(file.names[node.nameOf(command)].written);
    graph_.missing.insert(name);
    std::string text = lookup.fault.empty() ? fmt::format("cannot find '{}'", name) : lookup.fault;
    if (!library_.empty() && lookup.fault.empty() && looksOfficial(*lookup.key))
      text += "; the parts library may be older than the model";
    if (library_.empty() && missingKeys_.size() == 1)
      text += fmt::format("; no LDraw library was found: {}", library::kWhereToGetALibrary);
    graph_.faults.add({Severity::Incomplete, file.label, command.line, std::move(text)});
  }

  Node& nodeFor(Lookups::Found& found) { return found.node != nullptr ? *found.node : addNode(found); }

  Node& addNode(Lookups::Found& found) {
    throwIfCancelled(options_.cancelled);
    Node& node = graph_.nodes.emplace_back(std::move(found.draft));
    node.index = static_cast<std::uint32_t>(found_.size());
    found.node = &node;
    found_.push_back(&found);
    const ldraw::File& file = *node.file;
    commands_ += found.commands;
    if (commands_ > options_.limits.meshElements) ldraw::throwMeshLimit(file.label, options_.limits);
    if (found.isOrdinary) return node;

    if (node.index != 0) node.drawn = ldraw::shownWhenReferenced(file, modifications_);
    modifications_.insert(file.submodelModifications.begin(), file.submodelModifications.end());
    textures_.attach(node, found.source->place, graph_.faults);
    for (const Diagnostic& diagnostic : file.diagnostics) graph_.faults.add(diagnostic);
    return node;
  }

  const library::PartsLibrary& library_;
  Lookups& lookups_;
  const LoadOptions& options_;
  TextureLoader& textures_;
  Graph graph_;
  /// By node.
  std::vector<Lookups::Found*> found_;
  std::set<std::string_view> missingKeys_;
  /// As the files met so far leave them. Those nearer the root come first, and are built later, so theirs stand.
  ldraw::ModificationStates modifications_;
  std::uint64_t commands_ = 0;
};

}  // namespace

Graph loadGraph(const library::PartsLibrary& library, library::Finder& finder, const Source& root,
                const LoadOptions& options) {
  TextureLoader textures(finder, library.cache(), options);
  const auto load = [&] {
    const auto lookups = std::make_shared<Lookups>(finder, options);
    Graph graph = GraphLoader(library, *lookups, textures, options).load(root);
    graph.scaffolding = lookups;
    graph.ownFiles = finder.ownFiles();
    return graph;
  };
  Graph graph = load();
  if (!textures.hasDeferred()) return graph;
  // Large images wait until every limit has been checked. A damaged one changes what is drawn, hence the second pass.
  planMeshes(graph, options.limits);
  textures.decodeDeferred();
  graph = {};
  return load();
}

}  // namespace brickshot::model
