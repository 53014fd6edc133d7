#include "model/palette.hpp"

#include <array>
#include <cassert>

namespace brickshot::model {
namespace {

constexpr std::array<Rgba, 3> kFrontBackAndTwoSided{opaque(0x00C800), opaque(0xFF0000), opaque(0x0000FF)};

}  // namespace

Palette::Palette(const Assembly& assembly, const library::ColorTable& table, const Staging& options,
                 scene::Scene& scene)
    : assembly_(assembly),
      options_(options),
      rules_(table, options),
      scene_(scene),
      slotRanges_(assembly.colors.size(), {kUnpainted, kUnpainted, kUnpainted, kUnpainted}) {
  scene_.paintsBySide = options.mode == Mode::Bfc;
}

std::uint32_t Palette::paintSlots(const scene::Instance& instance, std::uint32_t instanceIndex, Emphasis emphasis) {
  assert(!instance.mesh->slots.empty() && instance.firstSlot + instance.mesh->slots.size() <= slotRanges_.size());
  std::uint32_t& known = slotRanges_[instance.firstSlot][static_cast<std::size_t>(emphasis)];
  if (known != kUnpainted) return known;
  const auto first = static_cast<std::uint32_t>(scene_.paintOfSlot.size());
  bool shareable = true;
  for (std::size_t index = 0; index < instance.mesh->slots.size(); ++index) {
    const scene::Slot& slot = instance.mesh->slots[index];
    const mesh::ColorUse& color = assembly_.colors[instance.firstSlot + index];
    scene::Paint paint = slot.isLine ? rules_.linePaint(color, emphasis) : rules_.facePaint(color, emphasis);
    if (slot.projector >= 0 && options_.mode == Mode::Solid)
      paint.projector = &instance.mesh->projectors[static_cast<std::size_t>(slot.projector)];
    const bool isOwn =
        !slot.isLine && (options_.tellsInstancesApart || paint.projector != nullptr || paint.material.grainShare > 0);
    auto number = static_cast<std::uint32_t>(scene_.paints.size());
    if (isOwn) {
      paint.instance = instanceIndex;
      shareable = false;
    } else {
      number = sharedPaints_.try_emplace({color, slot.isLine, emphasis}, number).first->second;
    }
    if (number == scene_.paints.size()) addPaint(paint, slot.isLine);
    scene_.paintOfSlot.push_back(number);
  }
  if (shareable) known = first;
  return first;
}

void Palette::addPaint(scene::Paint paint, bool isLine) {
  if (isLine || !scene_.paintsBySide) {
    scene_.paints.push_back(paint);
    return;
  }
  for (const Rgba color : kFrontBackAndTwoSided) {
    paint.material = {color};
    scene_.paints.push_back(paint);
  }
}

}  // namespace brickshot::model
