#include "model/print_targets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>

#include "support/strings.hpp"

namespace brickshot::model {
namespace {

/// In LDU. PartDesigner's boxes are 2.2 deep, so a much deeper one was made for a subfile with another matrix.
constexpr double kDeepestPrintBox = 10;

class PrintTargets {
 public:
  /// Why it cannot be drawn; empty if it can.
  std::string faultOf(const Node& owner, const ldraw::Print& print) {
    const Node* node = &owner;
    const ldraw::Name* standIn = nullptr;
    dmat3 ownerFromTarget(1);
    for (const std::uint32_t step : print.path) {
      // A base part has its subfiles in another order than Studio's version of it.
      if (standIn != nullptr) return onlyInStudio(*standIn);
      if (step >= node->file->references.size())
        return fmt::format("its PE_TEX_PATH leads to no subfile of '{}'", excerpt(node->file->name));
      const std::uint32_t name = node->file->references[step].name;
      const Node* child = node->children[name];
      // What is missing has been reported, and what is hidden needs no print.
      if (child == nullptr) return "";
      if (isStudioVersion(node->file->names[name].written) && !isStudioVersion(child->file->name))
        standIn = &node->file->names[name];
      ownerFromTarget *= node->file->references[step].transform.linear;
      node = child;
    }
    if (print.box && print.path.size() > 1 &&
        glm::length(ownerFromTarget * print.box->placement.linear[1]) > kDeepestPrintBox)
      return "it was made for a version of the part with other subfiles";
    if (print.box || hasCoordinates(*node)) return "";
    if (standIn != nullptr) return onlyInStudio(*standIn);
    return fmt::format("no face of '{}' has texture coordinates", excerpt(node->file->name));
  }

 private:
  static bool isStudioVersion(const std::string& name) { return toLower(name).ends_with("tex.dat"); }

  static std::string onlyInStudio(const ldraw::Name& name) {
    return fmt::format("its place is given in '{}', which only Studio's own library holds", excerpt(name.written));
  }

  bool hasCoordinates(const Node& node) {
    if (const auto known = withCoordinates_.find(&node); known != withCoordinates_.end()) return known->second;
    const auto has = [this](const Node* child) { return child != nullptr && hasCoordinates(*child); };
    const bool found = !node.file->faceCoordinates.empty() || std::ranges::any_of(node.children, has);
    return withCoordinates_[&node] = found;
  }

  std::unordered_map<const Node*, bool> withCoordinates_;
};

}  // namespace

void dropPrintsWithoutTarget(Graph& graph) {
  PrintTargets targets;
  std::optional<Diagnostic> warning;
  std::size_t others = 0;
  for (Node& node : graph.nodes) {
    for (std::size_t index = 0; index < node.printImages.size(); ++index) {
      const ldraw::Print& print = node.file->prints[index];
      const std::string fault = node.printImages[index] ? targets.faultOf(node, print) : "";
      if (fault.empty()) continue;
      node.printImages[index] = nullptr;
      others += warning ? 1 : 0;
      if (!warning) warning = {Severity::Warning, node.file->label, print.line, "drawn without a print: " + fault};
    }
  }
  if (!warning) return;
  if (others > 0) warning->text += fmt::format(" (and {} more)", others);
  graph.faults.add(std::move(*warning));
}

}  // namespace brickshot::model
