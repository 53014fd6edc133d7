#pragma once

#include <string>

#include "brickshot/encoding.hpp"
#include "image/frames.hpp"

namespace brickshot {

/// Wraps the frames' PNGs in the chunks of an animated one (PNG specification, third edition, section 11.3.6).
std::string encodeApng(Frames& frames, Compression compression);

}  // namespace brickshot
