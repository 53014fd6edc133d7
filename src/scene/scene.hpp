#pragma once

#include <cstdint>
#include <vector>

#include "image/material.hpp"
#include "scene/instance.hpp"
#include "support/unfilled_vector.hpp"

namespace brickshot::scene {

/// The colour that faded parts move towards.
constexpr Rgba kFadeColor = opaque(0xE8E8E8);

/// How some faces or lines look in one picture.
struct Paint {
  Material material;
  const Projector* projector = nullptr;
  /// For textures and grains, which stay with their instance: into Scene::instances. Also set where ids are wanted.
  std::uint32_t instance = 0;
  /// How far a texture is faded along with the colour under it, from 0 to 1.
  float fade = 0;
  /// Lines of this paint are this many times as wide as the others.
  float lineWidth = 1;
  /// A line goes around what is seen of the faces of all such paints.
  bool isOutlined = false;
};

/// All that the rasterizer needs to know of a model. It does not own the meshes.
struct Scene {
  UnfilledVector<Instance> instances;
  std::vector<Paint> paints;
  /// Into `paints`, from each instance's firstSlot on.
  std::vector<std::uint32_t> paintOfSlot;
  /// Each paint of faces is followed by one for their backs, and one for faces that are never culled.
  bool paintsBySide = false;
};

}  // namespace brickshot::scene
