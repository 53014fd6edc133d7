#include "model/print_targets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <unordered_map>
#include <unordered_set>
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

/// One warning, which gives the first print's fault and counts the rest.
class PrintWarning {
 public:
  void add(const Node& owner, std::size_t print, const std::string& fault) {
    if (count_++ == 0) {
      first_ = {Severity::Warning, owner.file->label, owner.file->prints[print].line,
                "drawn without a print: " + fault};
    }
  }

  void reportTo(Faults& faults) {
    if (count_ > 1) first_.text += fmt::format(" (and {} more)", count_ - 1);
    if (count_ > 0) faults.add(std::move(first_));
  }

 private:
  Diagnostic first_;
  std::size_t count_ = 0;
};

}  // namespace

void dropPrintsWithoutTarget(Graph& graph) {
  PrintTargets targets;
  PrintWarning warning;
  for (Node& node : graph.nodes) {
    for (std::size_t index = 0; index < node.printImages.size(); ++index) {
      const std::string fault = node.printImages[index] ? targets.faultOf(node, node.file->prints[index]) : "";
      if (fault.empty()) continue;
      node.printImages[index] = nullptr;
      warning.add(node, index, fault);
    }
  }
  warning.reportTo(graph.faults);
}

void reportLostPrints(Graph& graph, const Assembly& assembly) {
  // A missing file has been reported, and may have held the faces.
  if (!graph.missing.empty()) return;
  // By image, since PartDesigner repeats a print for each subfile that its box comes near.
  std::unordered_set<const Texture*> accountedFor;
  for (const auto& mesh : assembly.meshes) {
    for (const scene::Projector& projector : mesh->projectors) accountedFor.insert(projector.texture.get());
  }
  PrintWarning warning;
  for (const Node& node : graph.nodes) {
    // The library's meshes may come from the cache, with another load's images.
    if (node.fromLibraryAlone) continue;
    for (std::size_t index = 0; index < node.printImages.size(); ++index) {
      if (node.printImages[index] && accountedFor.insert(node.printImages[index].get()).second)
        warning.add(node, index, "it meets no face that is turned to it");
    }
  }
  warning.reportTo(graph.faults);
}

}  // namespace brickshot::model
