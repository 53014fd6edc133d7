#pragma once

#include <optional>
#include <string_view>

#include "brickshot/image.hpp"
#include "image/png_size.hpp"

namespace brickshot {

/// Decodes the PNGs that renderers write: 8-bit RGB or RGBA, not interlaced. It is ours because decoding is most of
/// what `diff` does, and a thumbnail takes 0.25 ms here against 0.96 ms in libspng, which inflates through zlib.
/// It gives nothing for any other file or any irregularity, and leaves those to libspng. `size` is the file's own,
/// already known to be safe to allocate.
std::optional<Image> decodePlainPng(std::string_view bytes, PngSize size);

}  // namespace brickshot
