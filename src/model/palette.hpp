#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <tuple>
#include <vector>

#include "model/paint_rules.hpp"

namespace brickshot::model {

/// Fills a scene's tables of paints, sharing entries among the instances that look alike.
class Palette {
 public:
  /// The arguments must outlive it.
  Palette(const Assembly& assembly, const library::ColorTable& table, const Staging& options, scene::Scene& scene);

  /// For the instance that will have this index in the scene. Returns where its slots begin in Scene::paintOfSlot.
  std::uint32_t paintSlots(const scene::Instance& instance, std::uint32_t instanceIndex, Emphasis emphasis);

 private:
  void addPaint(scene::Paint paint, bool isLine);

  const Assembly& assembly_;
  const Staging& options_;
  PaintRules rules_;
  scene::Scene& scene_;
  static constexpr std::uint32_t kUnpainted = ~0U;
  /// By the first slot in the assembly, and by Emphasis.
  std::vector<std::array<std::uint32_t, 4>> slotRanges_;
  /// By colour, and by whether it is a line's.
  std::map<std::tuple<mesh::ColorUse, bool, Emphasis>, std::uint32_t> sharedPaints_;
};

}  // namespace brickshot::model
