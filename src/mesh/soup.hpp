#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "scene/mesh.hpp"

namespace brickshot::mesh {

struct Polygon {
  /// Counter-clockwise from the front. A quad is split from its first corner to its third.
  std::array<std::uint32_t, 4> corners{};
  std::uint32_t slot = 0;
  std::uint32_t face = 0;
  std::uint8_t size = 3;
  scene::Cull cull = scene::Cull::Never;
  bool lacksOptionalLines = false;
  /// Set by tidyPolygons.
  vec3 normal{0};
  float area = 0;
};

struct Segment {
  /// Two ends, and for an optional line two control points.
  std::array<std::uint32_t, 4> points{};
  std::uint32_t slot = 0;
};

/// Flattened geometry on its way to becoming a mesh. The steps below are taken in their order.
struct Soup {
  std::vector<vec3> points;
  std::vector<Polygon> polygons;
  std::vector<Segment> lines;
  std::vector<Segment> optionalLines;
};

/// For each point, the first that differs from it only by rounding.
std::vector<std::uint32_t> weldedIndices(const std::vector<vec3>& points);

/// Makes one point of those that differ by rounding, and drops the lines that are left without length.
void weldPoints(Soup& soup);

/// Puts the corners of concave and bow-tie quads in order, drops polygons without area, and finds normals.
void tidyPolygons(Soup& soup);

/// Finds the control points of optional lines that have their own ends in their place, and adds optional lines at the
/// slight, unmarked creases of polygons that lack them. `edgeSlotOf` gives the slot for the edges of a polygon's slot.
void inferOptionalLines(Soup& soup, const std::function<std::uint32_t(std::uint32_t)>& edgeSlotOf);

/// The shading normal of each corner, four to a polygon.
std::vector<scene::PackedNormal> smoothNormals(const Soup& soup);

/// Adds the geometry, and the nested instances that the mesh already lists, as clusters.
void packClusters(const Soup& soup, const std::vector<scene::PackedNormal>& normals, scene::Mesh& mesh);

}  // namespace brickshot::mesh
