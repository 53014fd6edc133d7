#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "brickshot/color.hpp"
#include "brickshot/image.hpp"
#include "brickshot/structure.hpp"

// A scene as indexed meshes and their instances, for exporters and other renderers. Units are LDU, with -Y up.
namespace brickshot {

/// An image over a material, which shows through its alpha and outside it.
struct TextureLayer {
  std::shared_ptr<const Image> image;
  /// One for each position: 0,0 is the image's top left and 1,1 its bottom right.
  std::vector<std::array<float, 2>> coordinates;
  /// The image goes all round, so it repeats sideways.
  bool wraps = false;
};

/// Triangles or lines that share a material.
struct MeshSection {
  enum class Kind { Triangles, Lines };
  Kind kind = Kind::Triangles;
  std::vector<std::array<float, 3>> positions;
  /// For triangles, one for each position: smoothed, of unit length, and on the front.
  std::vector<std::array<float, 3>> normals;
  /// Into `positions`: two for each line, or three for each triangle, counter-clockwise when seen from its front.
  std::vector<std::uint32_t> indices;
  /// Its backs are meant to show as well.
  bool twoSided = false;
  /// Topmost first. There are several only where Studio's prints overlap.
  std::vector<TextureLayer> textures;
};

/// A part with its studs, or the loose geometry of a submodel. Optional lines are left out, as they depend on the view.
struct IndexedMesh {
  std::string name;
  std::vector<MeshSection> sections;
};

struct MeshInstance {
  /// Into SceneGeometry::meshes.
  std::size_t mesh = 0;
  /// From the mesh's space to the model's. If it mirrors, the fronts run clockwise afterwards, as in glTF.
  AffineTransform transform;
  /// For each of the mesh's sections, into SceneGeometry::materials. Lines that are turned off have an alpha of 0.
  std::vector<std::size_t> materials;
};

struct SceneGeometry {
  std::vector<IndexedMesh> meshes;
  /// Each distinct one once.
  std::vector<Material> materials;
  /// In the order of Rendering::instances.
  std::vector<MeshInstance> instances;
};

}  // namespace brickshot
