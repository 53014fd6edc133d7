#pragma once

#include <string>

#include "brickshot/image.hpp"

namespace brickshot {

/// A PNG of the same pixels in the fewest channels, with the filter that suits them and near-optimal deflate.
std::string encodeSmallPng(const Image& image);

/// The same, but always RGBA, as the frames of one animation must be alike.
std::string encodeSmallRgbaPng(const Image& image);

}  // namespace brickshot
