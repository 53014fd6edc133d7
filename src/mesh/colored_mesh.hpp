#pragma once

#include <vector>

#include "mesh/color_use.hpp"
#include "scene/mesh.hpp"

namespace brickshot::mesh {

/// A mesh with the LDraw colour of each of its slots. What a colour leaves open, each instance fills in.
struct ColoredMesh : scene::Mesh {
  std::vector<ColorUse> colors;
  /// It is the library's stud.dat, on which a logo may stand.
  bool isPlainStud = false;
};

}  // namespace brickshot::mesh
