#pragma once

#include <cstddef>

namespace brickshot::raster {

/// For what is larger than the cache and is read in no order that the processor could guess: meshes, and clear layers.
template <class Block>
[[gnu::always_inline]] inline void prefetch(const Block& block) {
  constexpr std::size_t kCacheLine = 64;
  for (std::size_t offset = 0; offset < sizeof(Block); offset += kCacheLine)
    __builtin_prefetch(reinterpret_cast<const char*>(&block) + offset);
}

}  // namespace brickshot::raster
