#pragma once

#include <cassert>

#include "mesh/color_use.hpp"
#include "mesh/node.hpp"
#include "scene/mesh.hpp"

namespace brickshot::mesh {

/// What accumulates down the tree of references. Winding and culling follow the LDraw.org "Language Extension for Back
/// Face Culling (BFC)".
struct Branch {
  Affine transform;
  ColorUse color{};
  const ColorScope* scope = nullptr;
  /// Turned inside out by INVERTNEXT. A mirror is another matter: it is corrected for.
  bool inverted = false;
  /// The sign of the transform's determinant.
  int handedness = 1;
  scene::Cull cull = scene::Cull::IfInherited;

  /// The branch of the file that a reference leads to. `here` must outlive it.
  [[nodiscard]] Branch through(const Node& node, const ldraw::Command& command, const ColorScope& here) const {
    assert(node.childOf(command) != nullptr);
    const Affine& placement = node.referenceOf(command).transform;
    Branch next{transform * placement,
                colorOf(command, here),
                here.inherited(),
                inverted != command.invert,
                handedness * orientation(placement.linear),
                cullOf(command)};
    if (node.childOf(command)->file->kind == ldraw::FileKind::Part) next.cull = scene::Cull::Always;
    if (next.handedness == 0) next.cull = scene::Cull::Never;
    return next;
  }

  [[nodiscard]] ColorUse colorOf(const ldraw::Command& command, const ColorScope& here) const {
    return ColorUse::written(command.color).within(color, here.inherited());
  }
  [[nodiscard]] scene::Cull cullOf(const ldraw::Command& command) const {
    return command.cull ? cull : scene::Cull::Never;
  }
  /// Whether a polygon's corners, as written and transformed, run clockwise when seen from its front.
  [[nodiscard]] bool windsClockwise(const ldraw::Command& polygon) const {
    return (polygon.clockwise != inverted) != (handedness < 0);
  }
};

/// Throws Error unless all figures are small enough to draw with.
void checkMagnitude(const Affine& transform, double reach, const ldraw::File& file);

}  // namespace brickshot::mesh
