#include "apps/gltf/nodes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <glm/gtc/constants.hpp>
#include <glm/gtc/quaternion.hpp>
#include <utility>

#include "apps/gltf/buffer.hpp"
#include "apps/gltf/glb.hpp"
#include "support/math.hpp"

namespace brickshot::gltf {
namespace {

/// Files round their rotations, which shears a little. One node will do if no point moves by more than this, in LDU.
constexpr double kUnseenShift = 0.02;
/// A flattened part keeps this share of its size as thickness, since readers invert the matrix for the normals.
constexpr double kLeastScaleShare = 1e-6;

std::vector<double> listOf(const dvec3& v) {
  return {v.x, v.y, v.z};
}

std::vector<double> quaternionOf(const dmat3& rotation) {
  const glm::dquat turn = glm::normalize(glm::quat_cast(rotation));
  return {turn.x, turn.y, turn.z, turn.w};
}

struct ScaledRotation {
  dmat3 rotation{1};
  dvec3 scale{1};

  [[nodiscard]] dvec3 axis(int index) const { return rotation[index] * scale[index]; }
};

/// Exact if the columns are at right angles. The shortest takes the sign of a mirror, and may have no length.
ScaledRotation scaledRotationOf(const dmat3& matrix) {
  std::array order{0, 1, 2};
  std::ranges::stable_sort(order, std::greater{}, [&matrix](int axis) { return glm::length(matrix[axis]); });
  const auto [longest, middle, shortest] = order;
  ScaledRotation result;
  dmat3& axes = result.rotation;
  const double size = glm::length(matrix[longest]);
  if (size > 0) axes[longest] = matrix[longest] / size;
  dvec3 across = glm::cross(axes[longest], matrix[middle]);
  if (glm::length(across) <= kLeastScaleShare * size)
    across = glm::cross(axes[longest], std::abs(axes[longest].x) < 0.5 ? dvec3(1, 0, 0) : dvec3(0, 1, 0));
  axes[middle] = glm::normalize(glm::cross(across, axes[longest]));
  axes[shortest] = glm::cross(axes[(shortest + 1) % 3], axes[(shortest + 2) % 3]);
  for (int axis = 0; axis < 3; ++axis) {
    result.scale[axis] = glm::dot(axes[axis], matrix[axis]);
    if (std::abs(result.scale[axis]) < kLeastScaleShare * size) result.scale[axis] = kLeastScaleShare * size;
  }
  return result;
}

/// The rotation V for which the columns of `matrix * V` are at right angles: the right factor of the singular value
/// decomposition, by one-sided Jacobi rotations (Hestenes, 1958).
dmat3 unshearing(dmat3 matrix) {
  constexpr int kSweeps = 8;
  constexpr double kRightAngleCosine = 1e-14;
  dmat3 rotation(1);
  for (int round = 0; round < 3 * kSweeps; ++round) {
    const int p = round % 3;
    const int q = (round + 1) % 3;
    const double overlap = glm::dot(matrix[p], matrix[q]);
    if (std::abs(overlap) <= kRightAngleCosine * glm::length(matrix[p]) * glm::length(matrix[q])) continue;
    const double cotangent = (glm::dot(matrix[q], matrix[q]) - glm::dot(matrix[p], matrix[p])) / (2 * overlap);
    const double tangent = std::copysign(1.0, cotangent) / (std::abs(cotangent) + std::sqrt(1 + cotangent * cotangent));
    dmat3 step(1);
    step[p][p] = step[q][q] = 1 / std::sqrt(1 + tangent * tangent);
    step[q][p] = tangent * step[p][p];
    step[p][q] = -step[q][p];
    matrix = matrix * step;
    rotation = rotation * step;
  }
  return rotation;
}

/// Half a turn about X.
dvec3 uprightOf(const Vector3& v) {
  return {v[0], -v[1], -v[2]};
}

}  // namespace

int addPlacement(tinygltf::Model& document, int mesh, const AffineTransform& transform, double radius) {
  const auto& rows = transform.matrix;
  const dmat3 linear = glm::transpose(dmat3(toVector(rows[0]), toVector(rows[1]), toVector(rows[2])));
  ScaledRotation pose = scaledRotationOf(linear);
  double shear = 0;
  for (int axis = 0; axis < 3; ++axis) shear += glm::distance(pose.axis(axis), linear[axis]);

  tinygltf::Node node;
  node.name = document.meshes[static_cast<std::size_t>(mesh)].name;
  if (shear * radius <= kUnseenShift) {
    node.mesh = mesh;
  } else {
    const dmat3 turn = unshearing(linear);
    pose = scaledRotationOf(linear * turn);
    tinygltf::Node inner = node;
    inner.mesh = mesh;
    inner.rotation = quaternionOf(glm::transpose(turn));
    node.children = {append(document.nodes, std::move(inner))};
  }
  if (transform.offset != Vector3{}) node.translation = listOf(toVector(transform.offset));
  if (pose.rotation != dmat3(1)) node.rotation = quaternionOf(pose.rotation);
  if (pose.scale != dvec3(1)) node.scale = listOf(pose.scale);
  return append(document.nodes, std::move(node));
}

int addModelRoot(tinygltf::Model& document, const std::string& name, std::vector<int> children) {
  tinygltf::Node root;
  root.name = name;
  root.rotation = {1, 0, 0, 0};
  root.scale = listOf(dvec3(kMetresPerLdu));
  root.children = std::move(children);
  return append(document.nodes, std::move(root));
}

int addCamera(tinygltf::Model& document, const Projection& projection, const BoundingBox& bounds) {
  constexpr double kNearShare = 1e-3;
  const dvec3 diagonal = toVector(bounds.high) - toVector(bounds.low);
  const dvec3 center = toVector(bounds.low) + diagonal / 2.0;
  const double depth = glm::dot(center - toVector(projection.eye), toVector(projection.forward));
  const double far = std::max(depth + glm::length(diagonal), projection.distance) * kMetresPerLdu;
  const double near = std::max((depth - glm::length(diagonal)) * kMetresPerLdu, kNearShare * far);
  const dvec2 half = dvec2(projection.centerX, projection.centerY) / projection.scale;

  tinygltf::Camera camera;
  camera.name = "Camera";
  camera.type = projection.ortho ? "orthographic" : "perspective";
  camera.orthographic.xmag = half.x * kMetresPerLdu;
  camera.orthographic.ymag = half.y * kMetresPerLdu;
  camera.perspective.aspectRatio = half.x / half.y;
  camera.perspective.yfov = 2 * atan2Degrees(half.y, projection.distance) * glm::pi<double>() / 180;
  camera.orthographic.znear = camera.perspective.znear = near;
  camera.orthographic.zfar = camera.perspective.zfar = far;

  // It looks along its -Z, with +Y up.
  tinygltf::Node node;
  node.name = camera.name;
  node.camera = append(document.cameras, std::move(camera));
  node.translation = listOf(uprightOf(projection.eye) * kMetresPerLdu);
  node.rotation =
      quaternionOf({uprightOf(projection.right), -uprightOf(projection.down), -uprightOf(projection.forward)});
  return append(document.nodes, std::move(node));
}

}  // namespace brickshot::gltf
