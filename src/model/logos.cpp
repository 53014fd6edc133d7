#include "model/logos.hpp"

#include <algorithm>
#include <map>

#include "image/srgb.hpp"
#include "mesh/colored_mesh.hpp"

namespace brickshot::model {
namespace {

/// In pixels per LDU. The letters' strokes are half an LDU wide.
constexpr double kLegibleScale = 2.5;
/// Perspective may take a stud down to this share of it, so that the studs of one part do not differ.
constexpr double kFarScaleShare = 0.5;
constexpr double kStudRadius = 6;
constexpr double kStudHeight = 4;

bool isInViewAndLegible(const dvec3& point, const scene::Viewpoint& viewpoint, const dvec2& size) {
  const dvec3 inView = viewpoint.rotation * (point - viewpoint.pivot);
  const double depth = viewpoint.ortho ? 1 : 1 + inView.z / viewpoint.distance;
  if (depth <= 0 || viewpoint.scale < kFarScaleShare * kLegibleScale * depth) return false;
  const dvec2 nearest = (glm::abs(dvec2(inView)) - 2 * kStudRadius) * (viewpoint.scale / depth);
  return nearest.x < size.x / 2 && nearest.y < size.y / 2;
}

std::uint32_t paintOfStud(const scene::Scene& scene, const scene::Instance& part, const scene::NestedInstance& stud) {
  const auto faces = std::ranges::find(stud.mesh->slots, false, &scene::Slot::isLine);
  const auto slot = static_cast<std::size_t>(faces - stud.mesh->slots.begin());
  return scene.paintOfSlot[part.firstSlot + part.mesh->nestedSlots[stud.firstSlot + slot]];
}

/// Light alone would show only the strokes that run across it.
scene::Paint letteringOn(scene::Paint paint) {
  // Letters are darker on a colour of more than this luminance, and else paler.
  constexpr float kPale = 0.25F;
  constexpr float kDarkening = 0.45F;
  constexpr float kLeastPaling = 0.022F;
  constexpr float kPalingPerLuminance = 0.3F;
  Rgba& color = paint.material.color;
  const float luminance = luminanceOf(color);
  color = luminance > kPale ? mixColors(color, opaque(0x000000), kDarkening)
                            : mixColors(color, opaque(0xFFFFFF), kLeastPaling + kPalingPerLuminance * luminance);
  return paint;
}

bool bearsLogo(const scene::NestedInstance& nested) {
  return static_cast<const mesh::ColoredMesh*>(nested.mesh)->isPlainStud &&
         !std::ranges::all_of(nested.mesh->slots, &scene::Slot::isLine);
}

}  // namespace

std::optional<scene::Scene> withLegibleLogos(const scene::Scene& scene, const scene::Instance& logo,
                                             const scene::Viewpoint& viewpoint, const dvec2& size) {
  if (viewpoint.scale < kLegibleScale) return std::nullopt;
  scene::Scene lettered = scene;
  const auto noLine = static_cast<std::uint32_t>(lettered.paints.size());
  lettered.paints.push_back({.material = {}, .lineWidth = 0});
  std::map<std::uint32_t, std::uint32_t> firstSlotOfPaint;
  for (const scene::Instance& part : scene.instances) {
    for (const scene::NestedInstance& stud : part.mesh->nestedInstances) {
      if (!bearsLogo(stud) || part.inverted != stud.inverted) continue;
      Affine top = part.worldFromMesh * Affine{dmat3(stud.linear), dvec3(stud.offset)} *
                   Affine{dmat3(1), dvec3(0, -kStudHeight, 0)};
      const int handedness = orientation(top.linear);
      if (handedness == 0 || !isInViewAndLegible(top.offset, viewpoint, size)) continue;
      // The letters read the right way round on a mirrored part, and are no taller on a stretched stud.
      top.linear[0] *= handedness;
      top.linear[1] *= glm::length(top.linear[0]) / glm::length(top.linear[1]);

      const std::uint32_t paint = paintOfStud(scene, part, stud);
      const auto [slots, isNew] =
          firstSlotOfPaint.try_emplace(paint, static_cast<std::uint32_t>(lettered.paintOfSlot.size()));
      if (isNew) {
        const auto letters = static_cast<std::uint32_t>(lettered.paints.size());
        lettered.paints.push_back(letteringOn(scene.paints[paint]));
        for (const scene::Slot& slot : logo.mesh->slots) lettered.paintOfSlot.push_back(slot.isLine ? noLine : letters);
      }
      lettered.instances.push_back(
          {logo.mesh, top * logo.worldFromMesh, part.firstFace + stud.firstFace, slots->second, logo.cull});
    }
  }
  if (lettered.instances.size() == scene.instances.size()) return std::nullopt;
  return lettered;
}

}  // namespace brickshot::model
