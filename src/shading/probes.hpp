#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "shading/interleaving.hpp"
#include "shading/rays.hpp"
#include "shading/surface_point.hpp"
#include "support/parallel.hpp"

namespace brickshot::shading {

/// A probe that is about to cast its rays.
struct Site {
  /// A little off the surface.
  vec3 origin;
  /// Two tangents, which turn smoothly with the normal, and the normal.
  mat3 axes;
  vec3 facet;
  vec3 sight;
  std::uint32_t paint;
  /// Of the probe, and this visit's share of its value.
  std::uint32_t index;
  float share;

  /// A smoothed normal may send a ray into its own facet. That one goes along the facet instead.
  [[nodiscard]] Ray rayTowards(const vec3& direction, float length = Ray::kEndless) const {
    constexpr float kLeastRise = 0.02F;
    return {origin, direction + facet * std::max(kLeastRise - glm::dot(direction, facet), 0.0F), length};
  }
};

/// A grid over the picture, of the points at which light is measured by rays. The rasterizer finds them, in a pass of
/// their own. Each casts a few interleaved rays, and then shares with its neighbours on the same surface.
class Probes {
 public:
  /// The most sites in one call.
  static constexpr std::size_t kBatchSize = 64;

  /// The grid has about `count` points.
  Probes(const raster::Frame& picture, const trace::SceneTree& tree, double count);

  /// `cast(phase, sites, values)` gives the value of each site, for the directions of that phase. The result has the
  /// smoothed value of each probe that lies on a surface, in the order that `at` needs.
  template <class Value, class Cast>
  [[nodiscard]] std::vector<Value> measure(const Cast& cast) const {
    std::vector<Value> values(probes_.size());
    forEachBatch([&](int phase, std::span<const Site> sites) {
      std::array<Value, kBatchSize> own{};
      cast(phase, sites, std::span(own).first(sites.size()));
      for (std::size_t index = 0; index < sites.size(); ++index)
        values[sites[index].index] = values[sites[index].index] + own[index] * sites[index].share;
    });
    for (const int axis : {0, 1}) {
      forEachStrip(axis, [&](std::span<const Run> runs) {
        std::vector<Value> scratch;
        for (const Run& run : runs) averagePeriods(&values[run.first], axis == 0 ? 1 : size_.x, run.count, scratch);
      });
    }
    return values;
  }

  /// The value for a sample of the picture, from the probes around it that lie on its surface (Kopf et al., "Joint
  /// bilateral upsampling", 2007). It is `otherwise` where no probe is near.
  template <class Value>
  [[nodiscard]] Value at(const std::vector<Value>& values, vec2 place, const SurfacePoint& point,
                         const Value& otherwise) const {
    Taps taps;
    const std::size_t count = tapsAt(place, point, taps);
    if (count == 0) return otherwise;
    Value sum = values[taps[0].index] * taps[0].weight;
    for (std::size_t tap = 1; tap < count; ++tap) sum = sum + values[taps[tap].index] * taps[tap].weight;
    return sum;
  }

  /// Whether the faces of this colour bear probes: those that are opaque, or nearly.
  static bool liesOn(Rgba color);

 private:
  struct Probe {
    vec3 position;
    /// The distance to its neighbours on a surface that faces the eye, in LDU. It is 0 where there is no surface.
    float spacing;
    vec3 normal;
    scene::PackedNormal facet;
  };
  struct Tap {
    std::size_t index;
    float weight;
  };
  using Taps = std::array<Tap, kPhases>;
  /// Probes in a row or column that lie on one surface.
  struct Run {
    std::size_t first;
    int count;
  };

  [[nodiscard]] std::size_t indexOf(glm::ivec2 at) const {
    return static_cast<std::size_t>(at.y) * static_cast<std::size_t>(size_.x) + static_cast<std::size_t>(at.x);
  }
  void place(const raster::Frame& frame, const raster::Tile& tile, const Unprojector& unprojector);
  [[nodiscard]] bool joined(std::size_t first, std::size_t second) const;
  [[nodiscard]] Site siteAt(glm::ivec2 at, float share) const;
  /// No two calls at once have the same probe.
  void forEachBatch(const std::function<void(int phase, std::span<const Site>)>& visit) const;
  /// Visits the runs along an axis, some rows or columns at a time.
  void forEachStrip(int axis, const std::function<void(std::span<const Run>)>& visit) const;
  /// Their weights add up to 1.
  std::size_t tapsAt(vec2 place, const SurfacePoint& point, Taps& taps) const;

  const raster::Frame& picture_;
  Unprojector unprojector_;
  float probesPerCell_ = 1;
  glm::ivec2 size_{};
  std::vector<Probe> probes_;
  std::vector<std::uint32_t> paints_;
  /// A bit for each axis along which a probe lies on the same surface as the next.
  std::vector<std::uint8_t> joins_;
  /// How many of the phases a probe will hear from.
  std::vector<std::uint8_t> phasesHeard_;
};

}  // namespace brickshot::shading
