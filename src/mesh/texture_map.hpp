#pragma once

#include <memory>
#include <optional>

#include "ldraw/file.hpp"
#include "scene/projector.hpp"

namespace brickshot::mesh {

/// Whether its points lie in a line, or it spans no angle.
bool isDegenerate(const ldraw::TextureMap& map);

/// Nothing if the map is degenerate.
std::optional<scene::Projector> projectorFrom(const ldraw::TextureMap& map, std::shared_ptr<const Texture> texture,
                                              const Affine& meshFromFile);

}  // namespace brickshot::mesh
