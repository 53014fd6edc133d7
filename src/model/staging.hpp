#pragma once

#include "brickshot/render.hpp"
#include "scene/scene.hpp"

namespace brickshot::scene {

/// The colour that faded parts move towards.
constexpr Rgba kFadeColor = opaque(0xE8E8E8);

/// The colour that stands for 16: a code, a name or #RRGGBB[AA], or the table's own if empty. Throws Error.
ldraw::Color chosenColor(const std::string& text, const ldraw::ColorTable& table);

/// The pieces that show at this step, painted as the options ask.
Scene stageScene(const Assembly& assembly, const ldraw::File& root, std::uint32_t step, const ldraw::ColorTable& table,
                 const RenderOptions& options);

/// The pieces that any step shows.
Scene stageAllSteps(const Assembly& assembly, const ldraw::ColorTable& table, const RenderOptions& options);

}  // namespace brickshot::scene
