#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "brickshot/image.hpp"

// Text in the font that is compiled in. A size is the height of a line in pixels.
namespace brickshot::batch {

/// In pixels.
int textWidth(std::string_view text, int size);

/// Breaks between words where it can. If `mostLines` are too few, the last keeps the text's end behind an ellipsis,
/// since names and titles that differ mostly do so there.
std::vector<std::string> wrapText(std::string_view text, int size, int width, std::size_t mostLines);

/// One line, on an opaque image.
void drawText(Image& image, int left, int top, std::string_view text, int size, Rgba color);

}  // namespace brickshot::batch
