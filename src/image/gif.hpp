#pragma once

#include <string>

#include "image/frames.hpp"

namespace brickshot {

/// Through giflib. All frames share one palette and nothing is dithered, so what stands still does not flicker.
std::string encodeGif(Frames& frames);

}  // namespace brickshot
