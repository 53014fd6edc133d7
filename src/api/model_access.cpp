#include "api/model_access.hpp"

#include "api/state.hpp"
#include "ldraw/showing_steps.hpp"

namespace brickshot {

using detail::Access;

bool isBarePart(const Model& model) {
  return Access::stateOf(model).graph.root().file->kind == ldraw::FileKind::Part;
}

std::vector<int> stepsThatShowAnything(const Model& model) {
  const detail::ModelState& state = Access::stateOf(model);
  const ldraw::File& root = *state.graph.root().file;
  std::vector<bool> drawn(root.commands.size());
  for (const scene::Piece& piece : state.assembly.pieces) drawn[piece.rootCommand] = true;
  return ldraw::stepsShowingAny(root, drawn);
}

std::span<const std::string> ownFilesOf(const Model& model) {
  return Access::stateOf(model).graph.ownFiles;
}

std::optional<Diagnostic> blankPictureWarning(const Model& model, const RenderStats& stats) {
  // Faces that are culled, and optional lines that fail their test, are the model's own wish.
  if (stats.triangleTests + stats.clustersTurnedAway + stats.linesDrawn + stats.optionalLinesHidden > 0)
    return std::nullopt;
  return Diagnostic{Severity::Warning, Access::stateOf(model).graph.root().file->label, 0,
                    "the picture is blank: nothing that is drawn lies in view"};
}

}  // namespace brickshot
