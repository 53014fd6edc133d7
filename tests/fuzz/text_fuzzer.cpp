// LDraw text: decoding, MPD blocks, every line type and meta, flattening and drawing.

#include <cstddef>

#include "exercise.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  brickshot::fuzz::exercise({data, size});
  return 0;
}
