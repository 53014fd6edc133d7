#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "scene/projector.hpp"
#include "support/math.hpp"
#include "support/unfilled_vector.hpp"

namespace brickshot::scene {

/// Geometry is stored in blocks of this many, one to a SIMD lane. A block's spare lanes repeat its last item.
constexpr std::size_t kBlockSize = 8;

template <class T>
using Lanes = std::array<T, kBlockSize>;

template <std::size_t kSize>
struct PointArrays {
  std::array<float, kSize> x, y, z;

  [[nodiscard]] vec3 at(std::size_t lane) const { return {x[lane], y[lane], z[lane]}; }
  void set(std::size_t lane, const vec3& point) {
    x[lane] = point.x;
    y[lane] = point.y;
    z[lane] = point.z;
  }
};
using PointLanes = PointArrays<kBlockSize>;

/// A unit normal in three fields, each kNormalZero + kNormalLength * component, x lowest.
using PackedNormal = std::int32_t;
constexpr int kNormalBits = 10;
constexpr std::int32_t kNormalField = (1 << kNormalBits) - 1;
constexpr std::int32_t kNormalZero = 1 << (kNormalBits - 1);
constexpr float kNormalLength = kNormalZero - 1;
/// Set in a corner's normal where the side to the next corner is a quad's diagonal.
constexpr PackedNormal kDiagonalBit = 1 << 30;

inline PackedNormal packNormal(const vec3& normal) {
  const glm::ivec3 fields(normal * kNormalLength + (kNormalZero + 0.5F));
  return fields.x | fields.y << kNormalBits | fields.z << 2 * kNormalBits;
}

/// Of length kNormalLength, give or take rounding.
inline vec3 unpackNormal(PackedNormal packed) {
  return vec3(packed & kNormalField, packed >> kNormalBits & kNormalField, packed >> 2 * kNormalBits & kNormalField) -
         float{kNormalZero};
}

/// Corners run counter-clockwise when seen from the front.
struct alignas(32) TriangleBlock {
  std::array<PointLanes, 3> corners;
  std::array<Lanes<PackedNormal>, 3> normals;
  /// The polygon's number in the flattened file.
  Lanes<std::int32_t> faces;
};

/// The ends of lines. Each block of optional lines is followed by one that holds, in place of ends, the normals
/// of the two planes through the line and a control point, each scaled so that its largest component is 1.
struct alignas(32) LineBlock {
  std::array<PointLanes, 2> ends;
};

struct alignas(32) BoxBlock {
  PointLanes center;
  PointLanes halfSize;
  /// A bit for each that may hold lines, which show from a little behind a surface.
  unsigned holdLines;
};

/// Whether back faces may be dropped.
enum class Cull : std::uint8_t { Never, IfInherited, Always };

constexpr Cull cullWithin(Cull inner, Cull outer) {
  return inner == Cull::IfInherited ? outer : inner;
}

/// The geometry of a mesh that shares one paint. Each instance says which paint that is.
struct Slot {
  bool isLine = false;
  /// Into Mesh::projectors, or -1. Projectors work in the space of the file, before the origin is taken off.
  int projector = -1;
};

/// The most triangles or lines in a cluster.
constexpr std::size_t kLargestCluster = 64;

/// Nearby geometry of one kind and slot, which is culled together.
struct Cluster {
  enum class Kind : std::uint8_t {
    Triangles,
    /// Lines that end at corners of polygons.
    EdgeLines,
    LooseLines,
    OptionalLines,
    NestedInstance,
  };
  Kind kind = Kind::Triangles;
  Cull cull = Cull::Never;
  std::uint16_t count = 0;
  std::uint32_t slot = 0;
  /// Into the mesh's triangles, lines or nested instances.
  std::uint32_t first = 0;

  [[nodiscard]] std::size_t blocks() const { return (count + kBlockSize - 1) / kBlockSize; }
};

struct Mesh;

/// A shared mesh, such as a stud, placed within another. It has no nested instances of its own.
struct NestedInstance {
  const Mesh* mesh = nullptr;
  mat3 linear{1};
  vec3 offset{0};
  std::uint32_t firstFace = 0;
  /// Into Mesh::nestedSlots, where the outer mesh's slot for each of its own stands.
  std::uint32_t firstSlot = 0;
  Cull cull = Cull::Never;
  bool inverted = false;
  bool mirrored = false;
  /// It bears lettering and is symmetric but for that, so a mirror image is mirrored back along x.
  bool lettered = false;
};

/// A flattened file, ready to draw. Positions are measured from `origin`.
struct Mesh {
  dvec3 origin{0};
  Box box;
  /// The same in its first lane.
  BoxBlock wholeBox{};
  std::vector<Cluster> clusters;
  /// One box for each cluster.
  std::vector<BoxBlock> boxes;
  UnfilledVector<TriangleBlock> triangles;
  UnfilledVector<LineBlock> lines;
  std::vector<NestedInstance> nestedInstances;
  std::vector<std::uint32_t> nestedSlots;
  std::vector<std::shared_ptr<const Mesh>> sharedMeshes;
  std::vector<Slot> slots;
  std::vector<Projector> projectors;
  /// Of its faces and of its edge lines. Their ratio tells how closely the lines lie.
  double area = 0;
  double lineLength = 0;
};

}  // namespace brickshot::scene
