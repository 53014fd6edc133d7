#pragma once

#include <string>
#include <string_view>

namespace brickshot::library {

/// model.ldr, with "0 MLCAD HIDE" before each line that `flagged` calls hidden. That is an archive's modelv2.ldr or
/// modelv1.ldr: the same lines, but with Studio's state between each reference's colour and its matrix.
std::string withHiddenPartsMarked(std::string model, std::string_view flagged);

}  // namespace brickshot::library
