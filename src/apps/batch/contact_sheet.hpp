#pragma once

#include <span>
#include <utility>

#include "apps/batch/sheet.hpp"
#include "brickshot/image.hpp"

namespace brickshot::batch {

/// The largest size of the same shape that fits the box, and is no larger than it was.
std::pair<int, int> shrunkToFit(std::pair<int, int> size, std::pair<int, int> box);

/// The picture laid over the colour of a sheet's cells, and shrunk to fit the box.
Image makeThumbnail(const Image& picture, std::pair<int, int> box);

/// A grid of the cells' thumbnails, which must fit the box, each above its label and note.
Image drawContactSheet(std::span<const SheetCell> cells, std::pair<int, int> box);

}  // namespace brickshot::batch
