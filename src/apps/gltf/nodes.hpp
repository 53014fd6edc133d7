#pragma once

#include <string>
#include <vector>

#include "apps/gltf/tinygltf.hpp"
#include "brickshot/scene.hpp"

// Each function returns the index of the node that it added.
namespace brickshot::gltf {

/// Places a mesh whose points lie within `radius` of its origin. A node cannot shear, so that takes two, nested.
int addPlacement(tinygltf::Model& document, int mesh, const AffineTransform& transform, double radius);

/// Takes its children from LDU with -Y up to metres with +Y up, where the model's front faces +Z.
int addModelRoot(tinygltf::Model& document, const std::string& name, std::vector<int> children);

/// It stands beside the model's root, since a camera must not be scaled.
int addCamera(tinygltf::Model& document, const Projection& projection, const BoundingBox& bounds);

}  // namespace brickshot::gltf
