#include "inspection/inspect.hpp"

#include <algorithm>
#include <deque>
#include <iterator>
#include <set>
#include <tuple>

#include "inspection/back_faces.hpp"
#include "inspection/notes.hpp"
#include "inspection/quads.hpp"
#include "support/diagnostics.hpp"

namespace brickshot::inspection {
namespace {

using ldraw::FileKind;

/// One of the files that the inspected file leads to, by the shortest way.
struct Member {
  Route route;
  /// The author of the inspected file answers for it.
  bool isOwn = true;
  /// It is looked at from all around.
  bool isSolid = true;
  /// The nearest file on the way that defines colours, and the line in it that leads here.
  const Member* colorSource = nullptr;
  std::uint32_t colorLine = 0;

  [[nodiscard]] bool inherits(ldraw::ColorCode code) const {
    for (const Member* member = this; member->colorSource != nullptr; member = member->colorSource) {
      if (member->colorSource->route.node->file->colorAt(code, member->colorLine) != nullptr) return true;
    }
    return false;
  }
};

std::deque<Member> membersOf(const model::Graph& graph, const InspectionOptions& options) {
  std::deque<Member> members;
  members.push_back({Route{&graph.root(), {.transform = {}, .cull = scene::Cull::Always}}});
  std::vector<bool> reached(graph.nodes.size());
  for (std::size_t index = 0; index < members.size(); ++index) {
    const Member& member = members[index];
    const mesh::Node& node = *member.route.node;
    for (const ldraw::Command& command : node.file->commands) {
      const mesh::Node* child = node.childOf(command);
      if (child == nullptr || reached[child->index]) continue;
      reached[child->index] = true;
      const bool isOwn = options.deep || !child->fromLibraryAlone ||
                         (options.inLibrary && member.isOwn && child->file->kind == FileKind::Subpart);
      const bool hasColors = !node.file->colors.empty();
      members.push_back({member.route.through(command), isOwn, isOwn && placesPart(node, member.route.branch, command),
                         hasColors ? &member : member.colorSource, hasColors ? command.line : member.colorLine});
    }
  }
  return members;
}

void append(std::vector<Finding>& findings, std::vector<Finding> more) {
  std::ranges::move(more, std::back_inserter(findings));
}

/// Missing geometry is a finding. The other diagnostics are warnings, unless a finding says the same.
void addDiagnostics(InspectionResult& result, const model::Graph& graph, const std::deque<Member>& members) {
  std::set<std::pair<std::string, std::uint32_t>> statements;
  for (const Finding& finding : result.findings) {
    if (finding.kind == Kind::BfcStatement) statements.emplace(finding.file, finding.line);
  }
  for (const Diagnostic& diagnostic : graph.faults.list()) {
    if (!isIncomplete(diagnostic)) {
      if (!statements.contains({diagnostic.file, diagnostic.line})) result.warnings.push_back(diagnostic);
      continue;
    }
    const auto holder = std::ranges::find(members, diagnostic.file,
                                          [](const Member& member) { return member.route.node->file->label; });
    result.findings.push_back({Kind::Incomplete, diagnostic.file, diagnostic.line, diagnostic.text,
                               holder != members.end() ? holder->route.chain : std::vector<Link>()});
  }
}

void putInOrder(std::vector<Finding>& findings, const std::string& first) {
  const auto key = [&first](const Finding& finding) {
    return std::tuple(finding.file != first, std::string_view(finding.file), finding.line, finding.kind);
  };
  std::ranges::stable_sort(findings, {}, key);
  const auto same = [&key](const Finding& a, const Finding& b) { return key(a) == key(b); };
  findings.erase(std::unique(findings.begin(), findings.end(), same), findings.end());
}

}  // namespace

InspectionResult inspect(const model::Graph& graph, const library::ColorTable& table, const InspectionOptions& options,
                         const Limits& limits) {
  const ldraw::File& root = *graph.root().file;
  InspectionResult result{.certified = root.certified};
  const bool isWhole = std::ranges::none_of(graph.faults.list(), isIncomplete);
  const std::deque<Member> members = membersOf(graph, options);
  for (const Member& member : members) {
    if (!member.isOwn) continue;
    const Route& route = member.route;
    const ldraw::File& file = *route.node->file;
    for (const auto& [line, text] : file.bfcFaults)
      result.findings.push_back({Kind::BfcStatement, file.label, line, text, route.chain});
    append(result.findings, findBadQuads(route, options));
    const auto isInherited = [&](ldraw::ColorCode code) {
      return table.find(code) != nullptr || member.inherits(code);
    };
    append(options.strict ? result.findings : result.notes, findNotes(route, isInherited));
    const bool mayBeOpen = !isWhole || file.kind == FileKind::Subpart || file.kind == FileKind::Primitive;
    if (member.isSolid) append(result.findings, findBackFaces(Solid(route, graph, limits), mayBeOpen, options));
  }
  addDiagnostics(result, graph, members);
  const bool hasOwnFaces =
      root.kind != FileKind::Model || std::ranges::any_of(root.commands, &ldraw::Command::isPolygon);
  if (!root.certified && hasOwnFaces) {
    result.warnings.push_back(
        {Severity::Warning, root.label, 0, "it is not BFC certified, so its faces have no back to look for"});
  }
  putInOrder(result.findings, root.label);
  putInOrder(result.notes, root.label);
  return result;
}

}  // namespace brickshot::inspection
