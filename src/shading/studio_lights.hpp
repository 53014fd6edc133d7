#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "support/math.hpp"

namespace brickshot::shading {

/// A round white lamp, far away. Brightness is radiance: a white surface under a sky of brightness 1 has brightness 1.
class Lamp {
 public:
  Lamp() = default;
  /// `strength` is the brightness that it gives a white surface that faces it. `softness`, from 0 to 1, is the share
  /// of its area over which its rim fades, inward and as much outward.
  Lamp(const dvec3& direction, double radiusDegrees, float strength, float softness);

  /// The brightness that it gives a white surface. The part of it that lies below the surface's horizon is lost.
  [[nodiscard]] float lightOn(const vec3& normal) const {
    const float cosine = glm::dot(normal, towards_);
    const float above = std::max(cosine + wrap_, 0.0F);
    return strength_ * (cosine >= wrap_ ? cosine : above * above / (4 * wrap_));
  }

  /// Its brightness in a direction. `blur` widens it by that much of 1 - cos, and dims it to match.
  [[nodiscard]] float brightnessAt(const vec3& direction, float blur) const {
    const float size = size_ + blur;
    const float away = 1 - glm::dot(direction, towards_);
    if (away >= 2 * size) return 0;
    const float rim = std::min(size, softness_ * size_ + 2 * blur);
    const float share = std::clamp(0.5F + (size - away) / (2 * rim), 0.0F, 1.0F);
    return share * share * (3 - 2 * share) * strength_ / (2 * size);
  }

  /// The direction to a place on it, given as a point of the unit disc.
  [[nodiscard]] vec3 towardsPoint(const vec3& onDisc) const {
    return glm::normalize(towards_ + across_ * onDisc.x + up_ * onDisc.y);
  }
  [[nodiscard]] const vec3& towards() const { return towards_; }

 private:
  vec3 towards_{}, across_{}, up_{};
  /// 1 - cos of its radius, which is its solid angle over 2 pi.
  float size_ = 1;
  float wrap_ = 1;
  float strength_ = 0;
  float softness_ = 1;
};

/// The radius in degrees of the lamp that casts shadows, in any look.
constexpr double kKeyRadius = 14;

/// The studio, in the world's axes: three lamps that stand with the camera, a sky, and an endless grey floor.
/// tools/reference/studio.py states the same for a path tracer.
class StudioLights {
 public:
  /// Towards the key light, with x right, y up and z at the viewer.
  static constexpr dvec3 kDefaultKey{-0.53, 0.69, 0.49};

  /// `rotation` is the viewpoint's, and `towardsKey` is in the world's axes. Points are measured from the middle
  /// of the model, and the floor lies `floorLevel` below that.
  StudioLights(const dmat3& rotation, const dvec3& towardsKey, float floorLevel);

  [[nodiscard]] const Lamp& key() const { return key_; }

  /// The brightness that all but the key gives a white surface in the open.
  [[nodiscard]] float ambientOn(const vec3& normal) const {
    return domeOn(normal) + others_[0].lightOn(normal) + others_[1].lightOn(normal);
  }

  /// The brightness of all but the key in a direction, blurred as for a Lamp. `pattern` is the floor's.
  [[nodiscard]] float ambientAt(const vec3& direction, float blur, float pattern = 1) const {
    constexpr float kHorizonWidth = 0.04F;
    const float up = -direction.y;
    const float skyShare = std::clamp(0.5F + up / (kHorizonWidth + 2 * std::sqrt(blur)), 0.0F, 1.0F);
    const float sky = kHorizon + (kZenith - kHorizon) * std::max(up, 0.0F);
    const float floor = floor_ * pattern;
    return floor + (sky - floor) * skyShare + others_[0].brightnessAt(direction, blur) +
           others_[1].brightnessAt(direction, blur);
  }

  /// The same as seen from a point, with the floor's pattern.
  [[nodiscard]] float ambientFrom(const vec3& point, const vec3& direction, float blur) const {
    return ambientAt(direction, blur, floorPattern(point, direction, blur));
  }

  /// The floor's brightness where a ray meets it, over its mean. It has three light and three dark sectors around the
  /// model, which give upright faces something to mirror.
  [[nodiscard]] float floorPattern(const vec3& point, const vec3& direction, float blur) const {
    constexpr float kContrast = 0.75F;
    constexpr float kSteepness = 2.5F;
    constexpr float kBlurThatHides = 0.5F;
    if (!(direction.y > 0)) return 1;
    const vec3 spot = unitOrZero(point * direction.y + direction * (floorLevel_ - point.y));
    const float along = glm::dot(spot, brightFloor_);
    const float across = spot.x * brightFloor_.z - spot.z * brightFloor_.x;
    const float wave = kSteepness * along * (along * along - 3 * across * across);
    return 1 + kContrast * std::max(1 - blur / kBlurThatHides, 0.0F) * wave / std::sqrt(1 + wave * wave);
  }

 private:
  /// The sky's brightness, which grows with the sine of the height.
  static constexpr float kHorizon = 0.17F;
  static constexpr float kZenith = 0.40F;

  [[nodiscard]] float domeOn(const vec3& normal) const {
    // The cosine-weighted mean of that sine is 2/3 facing up, 2/(3 pi) facing level and 0 facing down.
    constexpr float kLevel = 0.2122F;
    const float up = -normal.y;
    const float meanSine = kLevel + up / 3 + (1.0F / 3 - kLevel) * up * up;
    return (floor_ * (1 - up) + kHorizon * (1 + up)) / 2 + (kZenith - kHorizon) * meanSine;
  }

  Lamp key_;
  std::array<Lamp, 2> others_;
  float floorLevel_;
  float floor_ = 0;
  /// Level, and along the middle of a light sector.
  vec3 brightFloor_{};
};

/// From x right, y up and z at the viewer, to a unit vector in the world's axes.
inline dvec3 worldFromCamera(const dmat3& rotation, const dvec3& direction) {
  return unitOrZero(dvec3(direction.x, -direction.y, -direction.z)) * rotation;
}

}  // namespace brickshot::shading
