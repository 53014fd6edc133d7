#pragma once

#include <span>
#include <string>

#include "brickshot/geometry.hpp"
#include "brickshot/library.hpp"
#include "brickshot/scene.hpp"

namespace brickshot::gltf {

/// glTF is in metres.
constexpr double kMetresPerLdu = 0.0004;

struct Export {
  std::string name;
  SceneGeometry geometry;
  BoundingBox bounds;
  /// Its principal point must be the picture's middle.
  Projection camera;
  /// They name the materials.
  std::span<const NamedColor> colors;
};

/// A binary glTF 2.0 file. Throws Error if nothing shows, or past the format's 4 GiB.
std::string encodeGlb(const Export& scene);

}  // namespace brickshot::gltf
