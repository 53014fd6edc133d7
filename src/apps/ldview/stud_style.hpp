#pragma once

#include "apps/ldview/keys.hpp"

namespace brickshot::ldview {

/// What LDView's TextureStuds, and the StudStyle and AutomateEdgeColor of LPub3D's fork of it, ask for.
struct StudStyle {
  bool logo = false;
  /// LDView's faint texture, for which the embossed logo stands in only where it is large enough to be read.
  bool texturedLogo = false;
  /// As in building instructions: black edges, light ones on black parts, and dark sides on the studs.
  bool highContrast = false;
  /// Each part's edges are set against its colour.
  bool automaticEdges = false;
};

StudStyle studStyleOf(const Keys& keys);

}  // namespace brickshot::ldview
