#pragma once

#include <cstdint>
#include <span>

namespace brickshot::raster {

/// The kernels are compiled once for each of these that the architecture has. All give the same bits.
enum class InstructionSet : std::uint8_t { Avx512, Avx2, Sse4, Neon, Scalar };

/// Those that this processor can run: the fastest first, Scalar last.
std::span<const InstructionSet> availableInstructionSets();

const char* nameOf(InstructionSet set);

}  // namespace brickshot::raster
