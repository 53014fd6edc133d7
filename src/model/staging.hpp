#pragma once

#include "brickshot/render.hpp"
#include "model/assembly.hpp"
#include "scene/scene.hpp"

namespace brickshot::scene {

/// A scene, with the piece of the assembly that each of its instances came from.
struct StagedScene : Scene {
  std::vector<const Piece*> pieces;
};

/// The colour that stands for 16: a code, a name or #RRGGBB[AA], or the table's own if empty. Throws Error.
ldraw::Color chosenColor(const std::string& text, const ldraw::ColorTable& table);

/// The pieces that show at this step, painted as the options ask.
StagedScene stageScene(const Assembly& assembly, const ldraw::File& root, std::uint32_t step,
                       const ldraw::ColorTable& table, const RenderOptions& options);

/// The instances that a view is fitted around: all but those under BBOX_IGNORE, unless that leaves none.
std::vector<Instance> framedInstances(const StagedScene& scene);

/// The pieces that any step shows.
StagedScene stageAllSteps(const Assembly& assembly, const ldraw::ColorTable& table, const RenderOptions& options);

}  // namespace brickshot::scene
