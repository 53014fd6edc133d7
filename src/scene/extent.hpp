#pragma once

#include <span>

#include "scene/instance.hpp"

// Exact measures of placed meshes, taken from their vertices. Boxes rule out nearly all of those first.
namespace brickshot::scene {

/// The largest dot product of `direction` with a vertex measured from `origin`.
double extentAlong(std::span<const Instance> instances, const dvec3& direction, const dvec3& origin);

WideBox boundsOf(std::span<const Instance> instances);

/// The distance from `center` to the farthest vertex.
double radiusAround(std::span<const Instance> instances, const dvec3& center);

}  // namespace brickshot::scene
