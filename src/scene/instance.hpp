#pragma once

#include <cstdint>

#include "scene/mesh.hpp"

namespace brickshot::scene {

/// A placed mesh.
struct Instance {
  const Mesh* mesh = nullptr;
  /// The mesh's origin is part of it.
  Affine worldFromMesh;
  std::uint32_t firstFace = 0;
  /// Where the entries for its mesh's slots begin, in a table by slot such as Scene::paintOfSlot.
  std::uint32_t firstSlot = 0;
  /// What the mesh inherits. Never, and a flattened instance, differ: a part within the first is still culled.
  Cull cull = Cull::Never;
  bool flattened = false;
  bool inverted = false;
  bool mirrored = false;
};

}  // namespace brickshot::scene
