#include "model/seams.hpp"

namespace brickshot::model {

Affine withSeams(const Piece& piece, double gap) {
  const scene::Instance& instance = piece.instance;
  if (gap == 0 || piece.node->file->kind != ldraw::FileKind::Part) return instance.worldFromMesh;
  Affine shrink;
  for (int axis = 0; axis < 3; ++axis) {
    const double extent = 2 * instance.mesh->box.halfSize()[axis] * glm::length(instance.worldFromMesh.linear[axis]);
    // A part that is thin along this axis would lose more than half of itself.
    if (extent > 2 * gap) shrink.linear[axis][axis] = 1 - gap / extent;
  }
  const dvec3 middle(instance.mesh->box.center());
  shrink.offset = middle - shrink.linear * middle;
  return instance.worldFromMesh * shrink;
}

}  // namespace brickshot::model
