#include "model/staging.hpp"

#include <cassert>
#include <utility>

#include "ldraw/steps.hpp"
#include "model/palette.hpp"
#include "model/seams.hpp"
#include "support/parallel.hpp"

namespace brickshot::model {
namespace {

class Stager {
 public:
  Stager(const Assembly& assembly, const library::ColorTable& table, const Staging& options, std::size_t mostPieces)
      : seams_(options.seams), palette_(assembly, table, options, staged_) {
    firstSlots_.reserve(mostPieces);
    staged_.pieces.reserve(mostPieces);
  }

  /// Paints are numbered as they are met, so this takes one thread.
  void add(const Piece& piece, Emphasis emphasis) {
    firstSlots_.push_back(
        palette_.paintSlots(piece.instance, static_cast<std::uint32_t>(firstSlots_.size()), emphasis));
    staged_.pieces.push_back(&piece);
  }

  StagedScene finish() {
    staged_.instances.resize(firstSlots_.size());
    parallelForEach(firstSlots_.size(), [this](std::size_t index) {
      const Piece& piece = *staged_.pieces[index];
      scene::Instance& instance = staged_.instances[index] = piece.instance;
      instance.worldFromMesh = withSeams(piece, seams_);
      instance.firstSlot = firstSlots_[index];
    });
    return std::move(staged_);
  }

 private:
  double seams_;
  std::vector<std::uint32_t> firstSlots_;
  StagedScene staged_;
  Palette palette_;
};

}  // namespace

StagedScene stageScene(const Assembly& assembly, const ldraw::File& root, const library::ColorTable& table,
                       const Staging& options) {
  const std::vector<bool> shown =
      ldraw::hidesAnything(root) ? ldraw::shownAtStep(root, options.step) : std::vector<bool>();
  const std::uint32_t firstNew = ldraw::firstCommandOfStep(root, options.step);
  const Emphasis ofNew = options.highlight ? Emphasis::Highlighted : Emphasis::None;
  const Emphasis ofOld = options.fade ? Emphasis::Faded : Emphasis::None;
  Stager stager(assembly, table, options, assembly.pieces.size());
  for (const Piece& piece : assembly.pieces) {
    assert(piece.rootCommand < root.commands.size());
    if (shown.empty() || shown[piece.rootCommand]) stager.add(piece, piece.rootCommand >= firstNew ? ofNew : ofOld);
  }
  return stager.finish();
}

StagedScene stageStep(const Assembly& assembly, const StepPieces& pieces, const library::ColorTable& table,
                      const Staging& options) {
  // A wireframe has no faces to go around.
  const Emphasis marked = options.mode == Mode::Wireframe ? Emphasis::Highlighted : Emphasis::Outlined;
  Stager stager(assembly, table, options, pieces.earlier.size() + pieces.added.size());
  for (const Piece* piece : pieces.earlier) stager.add(*piece, options.fade ? Emphasis::Faded : Emphasis::None);
  for (const Piece* piece : pieces.added) stager.add(*piece, options.highlight ? marked : Emphasis::None);
  return stager.finish();
}

StagedScene stageAllSteps(const Assembly& assembly, const library::ColorTable& table, const Staging& options) {
  Stager stager(assembly, table, options, assembly.pieces.size());
  for (const Piece& piece : assembly.pieces) stager.add(piece, Emphasis::None);
  return stager.finish();
}

std::vector<scene::Instance> framedInstances(const StagedScene& scene) {
  assert(scene.pieces.size() == scene.instances.size());
  std::vector<scene::Instance> framed;
  framed.reserve(scene.instances.size());
  for (std::size_t index = 0; index < scene.instances.size(); ++index) {
    if (!scene.pieces[index]->unframed) framed.push_back(scene.instances[index]);
  }
  if (framed.empty()) framed.assign(scene.instances.begin(), scene.instances.end());
  return framed;
}

}  // namespace brickshot::model
