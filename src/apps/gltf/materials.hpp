#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <map>
#include <span>
#include <vector>

#include "apps/gltf/tinygltf.hpp"
#include "brickshot/geometry.hpp"
#include "brickshot/library.hpp"

namespace brickshot::gltf {

/// All that glTF keeps in a material.
struct MaterialUse {
  /// Into SceneGeometry::materials.
  std::size_t material = 0;
  bool isLine = false;
  bool twoSided = false;
  /// May be null.
  const Image* print = nullptr;
  bool wraps = false;
  /// The print alone, on a copy of the faces that bear another print.
  bool isOverlay = false;

  friend auto operator<=>(const MaterialUse&, const MaterialUse&) = default;
};

/// Adds each material to the document once.
class Materials {
 public:
  Materials(tinygltf::Model& document, std::span<const Material> materials, std::span<const NamedColor> colors)
      : document_(document), materials_(materials), colors_(colors) {}

  int indexOf(const MaterialUse& use);

 private:
  tinygltf::Material make(const MaterialUse& use);
  void addPrint(tinygltf::Material& result, const MaterialUse& use, Rgba ground);

  tinygltf::Model& document_;
  std::span<const Material> materials_;
  std::span<const NamedColor> colors_;
  std::map<MaterialUse, int> indices_;
  /// The textures, which serve both one-sided and two-sided materials.
  std::map<MaterialUse, int> colorTextures_;
};

/// The layer's coordinates in the texture that Materials makes of it, which has a border.
std::vector<std::array<float, 2>> borderedCoordinates(const TextureLayer& layer);

}  // namespace brickshot::gltf
