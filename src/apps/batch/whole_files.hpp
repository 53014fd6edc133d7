#pragma once

#include "apps/batch/picture_files.hpp"

namespace brickshot::batch {

/// Whether the picture and all that goes beside it exist, and none was cut short or is of another kind. A PNG must
/// also decode.
bool areWhole(const PictureFiles& files);

}  // namespace brickshot::batch
