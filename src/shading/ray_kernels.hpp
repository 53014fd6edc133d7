#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "raster/instruction_set.hpp"
#include "trace/tree.hpp"

namespace brickshot::shading {

/// What a ray met.
struct RayHits {
  static constexpr std::uint32_t kNoPaint = ~0U;
  /// A ray ends at the clear face that fills the list.
  static constexpr std::size_t kMostClearFaces = 32;
  struct ClearFace {
    float distance;
    std::uint32_t paint;
  };

  /// Set it to the ray's length. It becomes the distance of the face that ends the ray.
  float distance = 0;
  std::uint32_t paint = kNoPaint;
  /// Of that face, on either side and of any length. Only `nearest` finds it.
  vec3 normal{};
  /// Some may lie beyond `distance`.
  std::size_t clearCount = 0;
  std::array<ClearFace, kMostClearFaces> clear;
};

/// A face that lies near a point, and at an angle to the surface there. Normals point outward, and have any length.
struct NearFace {
  std::array<vec3, 3> corners;
  std::array<vec3, 3> normals;
  vec3 normal;
  bool twoSided;
};

/// Searches of a trace::Tree, compiled once for each instruction set. All give the same bits.
struct RayKernels {
  /// `opaque` is by paint.
  using Cast = void (*)(const trace::Tree&, const std::uint8_t* opaque, const vec3& origin, const vec3& direction,
                        RayHits&);
  Cast nearest;
  /// It stops at the first opaque face that it finds.
  Cast any;
  /// Fills the front of `faces`, and returns with how many. Some may lie a little farther than `radius`.
  std::size_t (*facesNear)(const trace::Tree&, const vec3& point, const vec3& normal, float radius,
                           std::span<NearFace> faces);
};

const RayKernels& rayKernelsFor(raster::InstructionSet set);

}  // namespace brickshot::shading
