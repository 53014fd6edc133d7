#pragma once

#include <cstdint>
#include <optional>

#include "brickshot/render.hpp"
#include "ldraw/file.hpp"

namespace brickshot::detail {

/// Throws Error for an option that is out of range, or a picture past the limit.
void validate(const RenderOptions& options, const Limits& limits);

/// The same for those that a scene is prepared with.
void validateStaging(const RenderOptions& options);

/// The last if none is given. Throws Error if the file has no such step.
std::uint32_t chosenStep(const ldraw::File& root, std::optional<int> step);

}  // namespace brickshot::detail
