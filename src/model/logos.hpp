#pragma once

#include <optional>

#include "scene/scene.hpp"
#include "scene/viewpoint.hpp"

namespace brickshot::model {

/// The primitive that holds the letters alone, standing on the plane y = 0.
constexpr const char* kLogoFile = "logo4.dat";

/// A copy of the scene, with the logo as a further instance on each closed stud that a picture of `size` pixels shows
/// large enough to read; or nothing if there is no such stud. The letters have a shade of their stud's paint and no
/// lines, so they cannot run into a blot. The scene's meshes must be those of an Assembly.
std::optional<scene::Scene> withLegibleLogos(const scene::Scene& scene, const scene::Instance& logo,
                                             const scene::Viewpoint& viewpoint, const dvec2& size);

}  // namespace brickshot::model
