// Highway includes this file once for each instruction set.

#include "raster/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <cstring>
#include <utility>
#include <vector>

#include "raster/clip.hpp"
#include "raster/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "raster/kernels.cpp"
#include <hwy/foreach_target.h>
// The order matters: each builds on those above it.
// clang-format off
#include <hwy/highway.h>
#include "raster/kernels/vectors.inl"
#include "raster/kernels/boxes.inl"
#include "raster/kernels/patches.inl"
#include "raster/kernels/layers.inl"
#include "raster/kernels/occlusion.inl"
#include "raster/kernels/batches.inl"
#include "raster/kernels/fill.inl"
#include "raster/kernels/triangles.inl"
#include "raster/kernels/lines.inl"
// clang-format on

namespace brickshot::raster::HWY_NAMESPACE {
namespace {
constexpr Kernels kKernels{viewBoxes, wide::HWY_NAMESPACE::isHidden, isCovered, wide::HWY_NAMESPACE::drawTriangles,
                           wide::HWY_NAMESPACE::drawLines};
}  // namespace
}  // namespace brickshot::raster::HWY_NAMESPACE

#if HWY_ONCE
namespace brickshot::raster {

std::span<const InstructionSet> availableInstructionSets() {
  static const std::vector<InstructionSet> available = [] {
    std::vector<InstructionSet> sets;
#if HWY_TARGETS & HWY_AVX3
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw"))
      sets.push_back(InstructionSet::Avx512);
#endif
#if HWY_TARGETS & HWY_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma"))
      sets.push_back(InstructionSet::Avx2);
#endif
#if HWY_TARGETS & HWY_SSE4
    if (__builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul")) sets.push_back(InstructionSet::Sse4);
#endif
#if HWY_TARGETS & HWY_NEON
    sets.push_back(InstructionSet::Neon);
#endif
    sets.push_back(InstructionSet::Scalar);
    return sets;
  }();
  return available;
}

const char* nameOf(InstructionSet set) {
  return std::array{"AVX-512", "AVX2", "SSE4", "NEON", "scalar"}[static_cast<std::size_t>(set)];
}

const Kernels& kernelsFor(InstructionSet set) {
  assert(std::ranges::count(availableInstructionSets(), set) == 1);
  return *BRICKSHOT_VERSIONS_OF(kKernels)[static_cast<std::size_t>(set)];
}

}  // namespace brickshot::raster
#endif
