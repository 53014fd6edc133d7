#include "inspection/blame.hpp"

#include <algorithm>
#include <cassert>

namespace brickshot::inspection {

std::vector<std::uint32_t> insideOutUses(const Solid& solid, std::span<const Facing> facings) {
  assert(!solid.uses.empty() && facings.size() == solid.soup.polygons.size());
  // How many lines within a use must change if it stays as it is, and if it is inverted.
  struct Changes {
    std::uint32_t kept = 0;
    std::uint32_t inverted = 0;
  };
  std::vector<Changes> changes(solid.uses.size());
  for (std::uint32_t polygon = 0; polygon < facings.size(); ++polygon) {
    Changes& own = changes[solid.sourceOf(polygon).use];
    if (facings[polygon] == Facing::Reversed) ++own.kept;
    if (facings[polygon] == Facing::Right) ++own.inverted;
  }
  for (std::size_t use = changes.size() - 1; use > 0; --use) {
    const auto [kept, inverted] = changes[use];
    assert(solid.uses[use].parent < use);
    Changes& outer = changes[solid.uses[use].parent];
    outer.kept += std::min(kept, inverted + 1);
    outer.inverted += std::min(inverted, kept + 1);
  }
  std::vector<std::uint32_t> blamed(changes.size());
  for (std::uint32_t use = 1; use < changes.size(); ++use) {
    const auto [kept, inverted] = changes[use];
    blamed[use] = blamed[solid.uses[use].parent];
    if (blamed[use] == 0 && (inverted + 1 < kept || (inverted == 0 && kept > 0))) blamed[use] = use;
  }
  return blamed;
}

}  // namespace brickshot::inspection
