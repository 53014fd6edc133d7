#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "image/texture.hpp"

namespace brickshot::scene {

/// Throws a texture onto whatever lies under it, by position alone.
struct Projector {
  enum class Method : std::uint8_t { Planar, Cylindrical, Spherical };

  std::shared_ptr<const Texture> texture;
  Method method = Method::Planar;
  /// The degrees that the image spans, across and down.
  dvec2 angles{};
  /// Planar: gives u and v. Otherwise x faces the image's middle, y its right and z its top.
  Affine frameFromMesh;
  /// What shows through the texture, if anything.
  std::shared_ptr<const Projector> below{};
  Affine belowFromFrame{};

  /// This one on top of another.
  [[nodiscard]] Projector over(const Projector& lower) const;

  /// The texture's mean over a footprint given in the frame's space; linear and premultiplied.
  [[nodiscard]] glm::vec4 sample(const dvec3& point, const dvec3& across, const dvec3& down) const;
  /// Where a triangle's corners, given in the frame's space, lie on the texture, without a jump at the rear seam.
  [[nodiscard]] std::array<dvec2, 3> positionsOf(const std::array<dvec3, 3>& corners) const;
  /// Whether the texture goes all round.
  [[nodiscard]] bool wraps() const;
};

}  // namespace brickshot::scene
