#pragma once

#include <optional>
#include <string>

#include "brickshot/encoding.hpp"
#include "image/frames.hpp"

// WebP through libwebp: lossless unless a quality is given.
namespace brickshot {

std::string encodeWebp(const Image& image, std::optional<int> quality, Compression compression);

std::string encodeAnimatedWebp(Frames& frames, std::optional<int> quality, Compression compression);

}  // namespace brickshot
