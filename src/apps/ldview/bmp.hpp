#pragma once

#include <string>

#include "brickshot/image.hpp"

namespace brickshot::ldview {

/// The bytes of a 24-bit BMP, which has no alpha.
std::string encodeBmp(const Image& image);

}  // namespace brickshot::ldview
