#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "ldraw/color.hpp"

namespace brickshot::library {

/// Those who number and name colours in their own way.
enum class Catalog : std::uint8_t { BrickLink, Rebrickable, Lego };
constexpr std::size_t kCatalogCount = 3;

/// One colour in each catalogue.
struct CatalogColor {
  struct Listing {
    std::uint32_t code = 0;
    /// Empty if the catalogue lacks the colour.
    std::string_view name{};
  };

  /// A direct colour where LDraw has no code for it.
  ldraw::ColorCode ldraw = 0;
  std::array<Listing, kCatalogCount> listings{};

  [[nodiscard]] constexpr const Listing& in(Catalog catalog) const {
    return listings[static_cast<std::size_t>(catalog)];
  }
};

/// Of two rows with the same code or name in one column, the earlier is the usual meaning.
std::span<const CatalogColor> catalogColors();
/// Null if the catalogue has no such code.
const CatalogColor* findCatalogColor(Catalog catalog, std::uint32_t code);

}  // namespace brickshot::library
