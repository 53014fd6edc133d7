#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "mesh/soup.hpp"

namespace brickshot::mesh {

/// The sides of a welded soup's polygons, by their two ends. A side has the number of the corner that it starts from,
/// and corners are numbered four to a polygon.
class Sides {
 public:
  struct Use {
    std::uint64_t ends;
    std::uint32_t side;

    /// Its two points, in no particular order.
    [[nodiscard]] std::uint32_t from() const { return static_cast<std::uint32_t>(ends >> 32U); }
    [[nodiscard]] std::uint32_t to() const { return static_cast<std::uint32_t>(ends); }
  };

  explicit Sides(const std::vector<Polygon>& polygons) {
    uses_.reserve(4 * polygons.size());
    for (std::uint32_t index = 0; index < polygons.size(); ++index) {
      const Polygon& polygon = polygons[index];
      for (std::uint32_t at = 0; at < polygon.size; ++at)
        uses_.push_back({keyOf(polygon.corners[at], polygon.corners[(at + 1) % polygon.size]), 4 * index + at});
    }
    std::ranges::stable_sort(uses_, {}, &Use::ends);
  }

  /// In either direction.
  [[nodiscard]] std::span<const Use> between(std::uint32_t a, std::uint32_t b) const {
    return runFrom(std::ranges::lower_bound(uses_, keyOf(a, b), {}, &Use::ends), keyOf(a, b));
  }

  /// Calls `visit` with each group of sides that have the same ends.
  template <class Visit>
  void forEach(const Visit& visit) const {
    for (auto first = uses_.begin(); first != uses_.end();) {
      const std::span<const Use> run = runFrom(first, first->ends);
      visit(run);
      first += std::ssize(run);
    }
  }

 private:
  static std::uint64_t keyOf(std::uint32_t a, std::uint32_t b) {
    return std::uint64_t{std::min(a, b)} << 32U | std::max(a, b);
  }

  [[nodiscard]] std::span<const Use> runFrom(std::vector<Use>::const_iterator first, std::uint64_t ends) const {
    return {first, std::partition_point(first, uses_.end(), [ends](const Use& use) { return use.ends == ends; })};
  }

  std::vector<Use> uses_;
};

}  // namespace brickshot::mesh
