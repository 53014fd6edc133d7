// Highway includes this file once for each instruction set. Its own dispatch is not used, because loading libhwy
// takes longer than drawing a thumbnail.

#include "raster/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

#include "image/srgb.hpp"
#include "raster/ambient.hpp"
#include "raster/clip.hpp"
#include "raster/pattern.hpp"

// Blocks have eight lanes, so wider vectors would gain nothing.
#define HWY_DISABLED_TARGETS ~(HWY_SCALAR | HWY_SSE4 | HWY_AVX2 | HWY_NEON)
#define HWY_BROKEN_EMU128 1
#define HWY_COMPILE_ALL_ATTAINABLE
#define HWY_IS_DEBUG_BUILD 0
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "raster/kernels.cpp"
#include <hwy/foreach_target.h>
// The order matters: each builds on those above it.
// clang-format off
#include <hwy/highway.h>
#include "raster/kernels/vectors.inl"
#include "raster/kernels/patches.inl"
#include "raster/kernels/boxes.inl"
#include "raster/kernels/fill.inl"
#include "raster/kernels/triangles.inl"
#include "raster/kernels/lines.inl"
#include "raster/kernels/shade.inl"
#include "raster/kernels/resolve.inl"
// clang-format on

#if HWY_ONCE
namespace brickshot::raster {

std::span<const Kernels> availableKernels() {
  static const std::vector<Kernels> available = [] {
    std::vector<Kernels> all;
    const auto add = [&all](const char* name, Kernels kernels) {
      kernels.name = name;
      all.push_back(kernels);
    };
#if HWY_TARGETS & HWY_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma"))
      add("AVX2", N_AVX2::kKernels);
#endif
#if HWY_TARGETS & HWY_SSE4
    if (__builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul")) add("SSE4", N_SSE4::kKernels);
#endif
#if HWY_TARGETS & HWY_NEON
    add("NEON", N_NEON::kKernels);
#endif
    add("scalar", N_SCALAR::kKernels);
    return all;
  }();
  return available;
}

}  // namespace brickshot::raster
#endif
