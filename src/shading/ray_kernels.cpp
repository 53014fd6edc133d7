// Highway includes this file once for each instruction set.

#include "shading/ray_kernels.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>

#include "raster/kernels/targets.hpp"
#include "raster/tile.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shading/ray_kernels.cpp"
#include <hwy/foreach_target.h>
// The order matters: each builds on those above it.
// clang-format off
#include <hwy/highway.h>
#include "raster/kernels/vectors.inl"
#include "shading/kernels/rays.inl"
#include "shading/kernels/near_faces.inl"
// clang-format on

namespace brickshot::shading::HWY_NAMESPACE {
namespace {
constexpr RayKernels kRayKernels{castRay<false>, castRay<true>, facesNear};
}  // namespace
}  // namespace brickshot::shading::HWY_NAMESPACE

#if HWY_ONCE
namespace brickshot::shading {

const RayKernels& rayKernelsFor(raster::InstructionSet set) {
  return *BRICKSHOT_VERSIONS_OF(kRayKernels)[static_cast<std::size_t>(set)];
}

}  // namespace brickshot::shading
#endif
