#include "model/staging.hpp"

#include <cassert>

#include "ldraw/steps.hpp"
#include "model/palette.hpp"
#include "model/seams.hpp"

namespace brickshot::model {
namespace {

/// `emphasisOf` gives nothing for a piece that is left out.
template <class EmphasisOf>
StagedScene stagePieces(const Assembly& assembly, const library::ColorTable& table, const Staging& options,
                        const EmphasisOf& emphasisOf) {
  StagedScene staged;
  Palette palette(assembly, table, options, staged);
  staged.instances.reserve(assembly.pieces.size());
  staged.pieces.reserve(assembly.pieces.size());
  for (const Piece& piece : assembly.pieces) {
    const std::optional<Emphasis> emphasis = emphasisOf(piece);
    if (!emphasis) continue;
    scene::Instance instance = piece.instance;
    instance.worldFromMesh = withSeams(piece, options.seams);
    instance.firstSlot = palette.paintSlots(piece.instance, *emphasis);
    staged.instances.push_back(instance);
    staged.pieces.push_back(&piece);
  }
  return staged;
}

}  // namespace

StagedScene stageScene(const Assembly& assembly, const ldraw::File& root, const library::ColorTable& table,
                       const Staging& options) {
  const std::vector<bool> shown =
      ldraw::hidesAnything(root) ? ldraw::shownAtStep(root, options.step) : std::vector<bool>();
  const std::uint32_t firstNew = ldraw::firstCommandOfStep(root, options.step);
  const Emphasis ofNew = options.highlight ? Emphasis::Highlighted : Emphasis::None;
  const Emphasis ofOld = options.fade ? Emphasis::Faded : Emphasis::None;
  return stagePieces(assembly, table, options, [&](const Piece& piece) -> std::optional<Emphasis> {
    assert(piece.rootCommand < root.commands.size());
    if (!shown.empty() && !shown[piece.rootCommand]) return std::nullopt;
    return piece.rootCommand >= firstNew ? ofNew : ofOld;
  });
}

StagedScene stageAllSteps(const Assembly& assembly, const library::ColorTable& table, const Staging& options) {
  return stagePieces(assembly, table, options, [](const Piece&) { return Emphasis::None; });
}

std::vector<scene::Instance> framedInstances(const StagedScene& scene) {
  assert(scene.pieces.size() == scene.instances.size());
  std::vector<scene::Instance> framed;
  framed.reserve(scene.instances.size());
  for (std::size_t index = 0; index < scene.instances.size(); ++index) {
    if (!scene.pieces[index]->unframed) framed.push_back(scene.instances[index]);
  }
  return framed.empty() ? scene.instances : framed;
}

}  // namespace brickshot::model
