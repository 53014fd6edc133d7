#include "apps/check/checker.hpp"

#include <algorithm>
#include <deque>
#include <iterator>
#include <set>

#include "api/state.hpp"
#include "apps/check/back_faces.hpp"
#include "apps/check/notes.hpp"
#include "apps/check/quads.hpp"
#include "apps/common/flag_wording.hpp"
#include "model/graph_loader.hpp"
#include "support/diagnostics.hpp"
#include "support/paths.hpp"

namespace brickshot::check {
namespace {

using ldraw::FileKind;

/// One of the files that the checked file leads to, by the shortest way.
struct Member {
  Route route;
  /// The author of the checked file answers for it.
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

std::deque<Member> membersOf(const model::Graph& graph, const Input& input, const Settings& settings) {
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
      const bool isOwn = settings.deep || !child->fromLibraryAlone ||
                         (input.isInLibrary && member.isOwn && child->file->kind == FileKind::Subpart);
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
void addDiagnostics(Verdict& verdict, const model::Graph& graph, const std::deque<Member>& members) {
  std::set<std::pair<std::string, std::uint32_t>> statements;
  for (const Finding& finding : verdict.findings) {
    if (finding.kind == Kind::BfcStatement) statements.emplace(finding.file, finding.line);
  }
  for (const Diagnostic& diagnostic : graph.faults.list()) {
    if (!isIncomplete(diagnostic)) {
      if (!statements.contains({diagnostic.file, diagnostic.line})) verdict.warnings.push_back(diagnostic);
      continue;
    }
    const auto holder = std::ranges::find(members, diagnostic.file,
                                          [](const Member& member) { return member.route.node->file->label; });
    verdict.findings.push_back({Kind::Incomplete, diagnostic.file, diagnostic.line, withFlags(diagnostic.text),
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

const library::Source& openNamedPart(library::Finder& finder, const std::string& name) {
  try {
    return finder.openPart(name);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::NotFound || !isFolder(name)) throw;
    throw Error(ErrorKind::NotFound, name + ": this folder holds no .dat, .ldr, .mpd or .io file");
  }
}

}  // namespace

model::Graph readGraph(const Library& library, const Input& input, const LoadOptions& options) {
  const library::PartsLibrary& parts = detail::Access::stateOf(library)->parts;
  library::Finder finder(parts, options.limits);
  finder.setPassword(options.password);
  if (!input.isFile) return model::loadGraph(parts, finder, openNamedPart(finder, input.name), options);
  const library::Source& source = finder.openFile(input.name);
  const ldraw::File& file = *source.file;
  const bool isLdraw = !file.commands.empty() || !file.bfcFaults.empty() || file.kind != FileKind::Model ||
                       !file.colors.empty() || std::ranges::any_of(file.diagnostics, isIncomplete);
  if (!isLdraw) throw Error(ErrorKind::BadInput, file.label + ": nothing to check: it holds no part, polygon or line");
  return model::loadGraph(parts, finder, source, options);
}

Verdict checkGraph(const Library& library, const model::Graph& graph, const Input& input, const Settings& settings,
                   const Limits& limits) {
  const ldraw::File& root = *graph.root().file;
  Verdict verdict{.input = input.name, .certified = root.certified};
  const bool isWhole = std::ranges::none_of(graph.faults.list(), isIncomplete);
  const std::deque<Member> members = membersOf(graph, input, settings);
  const library::ColorTable& table = detail::Access::stateOf(library)->parts.colors();
  for (const Member& member : members) {
    if (!member.isOwn) continue;
    const Route& route = member.route;
    const ldraw::File& file = *route.node->file;
    for (const auto& [line, text] : file.bfcFaults)
      verdict.findings.push_back({Kind::BfcStatement, file.label, line, text, route.chain});
    append(verdict.findings, findBadQuads(route, settings));
    const auto isInherited = [&](ldraw::ColorCode code) {
      return table.find(code) != nullptr || member.inherits(code);
    };
    append(settings.strict ? verdict.findings : verdict.notes, findNotes(route, isInherited));
    const bool mayBeOpen = !isWhole || file.kind == FileKind::Subpart || file.kind == FileKind::Primitive;
    if (member.isSolid) append(verdict.findings, findBackFaces(Solid(route, graph, limits), mayBeOpen, settings));
  }
  addDiagnostics(verdict, graph, members);
  const bool hasOwnFaces =
      root.kind != FileKind::Model || std::ranges::any_of(root.commands, &ldraw::Command::isPolygon);
  if (!root.certified && hasOwnFaces) {
    verdict.warnings.push_back(
        {Severity::Warning, root.label, 0, "it is not BFC certified, so its faces have no back to look for"});
  }
  putInOrder(verdict.findings, root.label);
  putInOrder(verdict.notes, root.label);
  return verdict;
}

}  // namespace brickshot::check
