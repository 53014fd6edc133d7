#pragma once

#include <optional>
#include <string>

#include "api/framing.hpp"

// What may be wrong with a picture although its model is sound.
namespace brickshot::detail {

/// If the camera or the options leave out all that the model has.
std::optional<std::string> blankPictureWarning(const RenderStats& stats);

/// If the options fix the scale of a fitted view, and the subject does not fit at it.
std::optional<std::string> cutOffWarning(const Subject& subject, const scene::Viewpoint& viewpoint,
                                         const RenderOptions& options);

}  // namespace brickshot::detail
