#pragma once

#include "brickshot/image.hpp"

namespace brickshot::test {

/// The three images side by side, with grey bars between them: one picture that explains a failed comparison.
Image failureStrip(const Image& expected, const Image& difference, const Image& actual);

}  // namespace brickshot::test
