#pragma once

#include <span>

#include "brickshot/render.hpp"

// What the fronts need to know of a model beyond the public interface.
namespace brickshot {

/// Whether the file is itself a part, and not a model that places parts.
bool isBarePart(const Model& model);

/// The steps, counted from 1, that have something to draw.
std::vector<int> stepsThatShowAnything(const Model& model);

/// The paths of the model's file and of those that it uses, such as textures, but for the library's.
std::span<const std::string> ownFilesOf(const Model& model);

/// A warning if the picture is blank because the camera or the options leave out all that the model has.
std::optional<Diagnostic> blankPictureWarning(const Model& model, const RenderStats& stats);

}  // namespace brickshot
