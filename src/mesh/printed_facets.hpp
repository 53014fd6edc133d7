#pragma once

#include <span>
#include <vector>

#include "mesh/soup.hpp"

namespace brickshot::mesh {

/// A corner on a seam, numbered four to a polygon, with its smoothed normal.
struct BentCorner {
  std::uint32_t corner;
  vec3 normal;
};

/// A print cuts the facets of a curve into many polygons, most of which touch no seam and would look flat. This gives
/// them the normals that the uncut facet would have.
void bendPrintedFacets(const Soup& soup, std::span<const std::uint32_t> facets, std::span<const BentCorner> bent,
                       std::span<const Segment* const> openSeams, std::vector<scene::PackedNormal>& packed);

}  // namespace brickshot::mesh
