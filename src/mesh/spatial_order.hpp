#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mesh/soup.hpp"

namespace brickshot::mesh {

/// Clusters take polygons in a row, which works because files are written region by region. One that a program wrote
/// may not be, and each of its clusters would then meet every tile. If these polygons jump about so, this gives them in
/// an order that keeps neighbours together; otherwise nothing.
std::vector<std::uint32_t> regroupedIfScattered(const Soup& soup, std::span<const std::uint32_t> polygons);

}  // namespace brickshot::mesh
