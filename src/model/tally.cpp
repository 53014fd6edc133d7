#include "model/tally.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "support/limit.hpp"
#include "support/strings.hpp"

namespace brickshot::model {
namespace {

/// What the stack of a worker thread holds with room to spare.
constexpr std::uint64_t kDeepestNesting = 5000;
/// Faces are numbered in 31 bits.
constexpr std::uint64_t kMostElements = 2'000'000'000;

/// `child` is null where the file is missing.
void addReferences(Tally& tally, const Node* child, std::uint64_t count) {
  tally.references += count;
  if (child == nullptr) return;
  tally.triangles += count * child->tally.triangles;
  tally.polygons += count * child->tally.polygons;
  tally.lines += count * child->tally.lines;
  tally.optionalLines += count * child->tally.optionalLines;
  tally.references += count * child->tally.references;
  tally.hidden += count * child->tally.hidden;
  tally.parts += count * (child->file->kind == ldraw::FileKind::Part ? 1 : child->tally.parts);
}

/// A depth-first search, in which a reference to a file that is still open closes a cycle.
class Tallier {
 public:
  Tallier(Graph& graph, const Limits& limits) : graph_(graph), limits_(limits), marks_(graph.nodes.size()) {}

  void visit(Node& node) {
    checkNesting(graph_.root(), chain_.size(), limits_);
    assert(!marks_[node.index].open && !marks_[node.index].done);
    marks_[node.index].open = true;
    chain_.push_back(&node);
    if (node.drawn.empty()) {
      addAll(node);
    } else {
      addDrawn(node);
    }
    const std::uint64_t most = std::min(limits_.elements, kMostElements);
    if (node.tally.elements() > most)
      throwLimit(graph_.root().file->label, most, "polygons, lines and references when flattened", "max-elements");
    // Each use of a shared mesh lists its colours, so there must be few.
    node.isSharedMesh = node.isSharedMesh && !node.textured && !marks_[node.index].namesColors;
    // A shared mesh with fine curves is compared whole in each mesh that uses it, so its size must be known to be
    // small.
    if (node.holdsFineCurves && !node.fromLibraryAlone) node.isSharedMesh = false;
    chain_.pop_back();
    marks_[node.index].open = false;
    marks_[node.index].done = true;
  }

 private:
  struct Mark {
    bool open = false;
    bool done = false;
    /// A colour other than 16 and 24 is used in it or below it.
    bool namesColors = false;
    /// The longest chain of references below it.
    std::uint64_t height = 0;
  };

  void addAll(Node& node) {
    using enum ldraw::LineType;
    const ldraw::File& file = *node.file;
    const auto count = [&file](ldraw::LineType type) -> std::uint64_t {
      return file.commandCounts[static_cast<std::size_t>(type)];
    };
    node.tally = {.triangles = count(Triangle) + 2 * count(Quad),
                  .polygons = count(Triangle) + count(Quad),
                  .lines = count(Line),
                  .optionalLines = count(OptionalLine)};
    node.meshElements = node.tally.elements();
    assert(node.meshElements + file.references.size() == file.commands.size());
    marks_[node.index].namesColors = file.paintsGeometry;
    for (std::uint32_t name = 0; name < file.nameUses.size(); ++name) addUses(node, name, file.nameUses[name]);
  }

  void addDrawn(Node& node) {
    for (std::size_t index = 0; index < node.file->commands.size(); ++index) {
      if (node.draws(index)) {
        add(node, static_cast<std::uint32_t>(index));
      } else {
        ++node.tally.hidden;
        ++node.meshElements;
      }
    }
  }

  void add(Node& node, std::uint32_t index) {
    const ldraw::Command& command = node.file->commands[index];
    if (command.type == ldraw::LineType::Reference)
      return addUses(node, node.nameOf(command), {1, index, command.namesColor()});
    addToTally(node.tally, node, command);
    ++node.meshElements;
    if (command.namesColor()) marks_[node.index].namesColors = true;
  }

  /// It reads no command unless there is a fault to report, as another thread has parsed them.
  void addUses(Node& node, std::uint32_t name, const ldraw::NameUses& uses) {
    const ldraw::Command& first = node.file->commands[uses.firstCommand];
    if (node.children[name] != nullptr) {
      descend(node, first, node.children[name]);
      if (!node.plainChildren.empty() && node.plainChildren[name] != nullptr) descendToPlain(node, first);
    }
    const Node* child = node.children[name];
    addReferences(node.tally, child, uses.count);
    node.meshElements += uses.count * Node::meshElementsOfReference(child);
    if (uses.nameColors || (child != nullptr && marks_[child->index].namesColors))
      marks_[node.index].namesColors = true;
  }

  /// The fine version is what counts, so it is taken only if the plain one could stand in its place. Both must be the
  /// library's, since comparing them is work that no limit counts.
  void descendToPlain(Node& node, const ldraw::Command& command) {
    const std::uint32_t name = node.nameOf(command);
    Node*& plain = node.plainChildren[name];
    Node*& fine = node.children[name];
    descend(node, command, plain);
    if (plain == nullptr) return;
    const bool fits = fine != nullptr && fine->fromLibraryAlone && plain->fromLibraryAlone &&
                      plain->tally.polygons <= fine->tally.polygons &&
                      plain->tally.elements() <= fine->tally.elements() && !marks_[plain->index].namesColors;
    if (!fits) fine = std::exchange(plain, nullptr);
    node.holdsFineCurves = node.holdsFineCurves || fits;
  }

  void descend(Node& node, const ldraw::Command& command, Node*& child) {
    if (marks_[child->index].open) {
      reportCycle(*child, node, command);
      child = nullptr;
      node.fromLibraryAlone = false;
      return;
    }
    if (!marks_[child->index].done) visit(*child);
    std::uint64_t& height = marks_[node.index].height;
    height = std::max(height, marks_[child->index].height + 1);
    checkNesting(graph_.root(), height, limits_);
    node.fromLibraryAlone = node.fromLibraryAlone && child->fromLibraryAlone;
    node.textured = node.textured || child->textured;
    node.holdsFineCurves = node.holdsFineCurves || child->holdsFineCurves;
  }

  void reportCycle(const Node& start, const Node& node, const ldraw::Command& command) {
    if (!graph_.faults.wants(Severity::Incomplete)) return;
    constexpr std::size_t kLongestChainText = 2000;
    std::string text = "skipped a reference that closes a cycle: ";
    auto link = std::ranges::find(chain_, &start);
    for (; link != chain_.end() && text.size() < kLongestChainText; ++link)
      text += excerpt((*link)->file->name) + " -> ";
    if (link != chain_.end()) text += "... -> ";
    graph_.faults.add({Severity::Incomplete, node.file->label, command.line, text + excerpt(start.file->name)});
  }

  Graph& graph_;
  const Limits& limits_;
  std::vector<Mark> marks_;
  std::vector<const Node*> chain_;
};

}  // namespace

void tallyGraph(Graph& graph, const Limits& limits) {
  Tallier(graph, limits).visit(graph.nodes.front());
}

void addToTally(Tally& tally, const Node& node, const ldraw::Command& command) {
  using enum ldraw::LineType;
  tally.lines += command.type == Line ? 1 : 0;
  tally.optionalLines += command.type == OptionalLine ? 1 : 0;
  if (command.isPolygon()) {
    ++tally.polygons;
    tally.triangles += command.type == Quad ? 2 : 1;
  }
  if (command.type == Reference) addReferences(tally, node.childOf(command), 1);
}

void checkNesting(const Node& root, std::uint64_t depth, const Limits& limits) {
  const std::uint64_t most = std::min(limits.nesting, kDeepestNesting);
  if (depth > most) throwLimit(root.file->label, most, "levels of nested files", "max-nesting");
}

}  // namespace brickshot::model
