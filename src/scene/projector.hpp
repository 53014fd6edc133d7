#pragma once

#include <memory>
#include <optional>

#include "image/texture.hpp"
#include "ldraw/file.hpp"

namespace brickshot::scene {

/// Throws a texture onto whatever lies under it, by position alone.
struct Projector {
  std::shared_ptr<const Texture> texture;
  ldraw::TextureMethod method = ldraw::TextureMethod::Planar;
  /// The degrees that the image spans, across and down.
  dvec2 angles{};
  /// Planar: gives u and v. Otherwise x faces the image's middle, y its right and z its top.
  Affine frameFromMesh;

  /// Whether its points lie in a line, or it spans no angle.
  static bool isDegenerate(const ldraw::TextureMap& map);
  /// Nothing if the map is degenerate.
  static std::optional<Projector> from(const ldraw::TextureMap& map, std::shared_ptr<const Texture> texture,
                                       const Affine& meshFromFile);

  /// The texture's mean over a footprint given in the frame's space; linear and premultiplied.
  [[nodiscard]] glm::vec4 sample(const dvec3& point, const dvec3& across, const dvec3& down) const;
};

}  // namespace brickshot::scene
