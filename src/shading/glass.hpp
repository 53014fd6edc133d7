#pragma once

#include <algorithm>

#include "support/math.hpp"

namespace brickshot::shading {

/// What a clear colour does to the light that passes one of its faces. LDraw's parts are not closed solids, so each
/// face stands for the plastic beside it. The table's usual alpha of a half is glass, more is milky, and less fades.
struct Glass {
  Glass() = default;
  Glass(const vec3& color, float alpha)
      : presence(std::min(2 * alpha, 1.0F)), milkiness(std::clamp(2 * alpha - 1, 0.0F, 1.0F)) {
    constexpr float kLeastTint = 0.012F;
    vec3 root = glm::clamp(color, kLeastTint, 1.0F);
    for (int step = 0; step < kSquarings; ++step) root = glm::sqrt(root);
    absorption = (1.0F / root - 1.0F) * presence;
  }

  /// The share that gets through this depth, where 1 gives the table's colour. It is Beer and Lambert's law, with
  /// (1 + x / n)^-n for the exponential.
  [[nodiscard]] vec3 through(float depth) const {
    vec3 share = 1.0F / (1.0F + absorption * depth);
    for (int step = 0; step < kSquarings; ++step) share *= share;
    return share;
  }

  /// The share of a lamp's light that gets through one face.
  [[nodiscard]] vec3 shadow() const {
    constexpr float kMeanReflection = 0.04F;
    return through(kDepthOfFace) * ((1 - kMeanReflection * presence) * (1 - milkiness));
  }

  /// A brick's two walls have four faces.
  static constexpr float kDepthOfFace = 0.25F;
  static constexpr int kSquarings = 4;

  float presence = 1;
  /// The share of the light that a face scatters as an opaque one does.
  float milkiness = 1;
  vec3 absorption{0};
};

}  // namespace brickshot::shading
