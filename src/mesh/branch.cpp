#include "mesh/branch.hpp"

#include "ldraw/words.hpp"
#include "support/strings.hpp"

namespace brickshot::mesh {

void checkMagnitude(const Affine& transform, double reach, const ldraw::File& file) {
  const dvec3 farthest = absolute(transform.linear) * dvec3(std::max(reach, 1.0)) + glm::abs(transform.offset);
  if (glm::all(glm::lessThanEqual(farthest, dvec3(10 * ldraw::kLargestNumber)))) return;
  throw Error(ErrorKind::BadInput,
              file.label + ": the matrices that place '" + excerpt(file.name) + "' take it beyond 1e13 LDU");
}

}  // namespace brickshot::mesh
