#pragma once

#include <vector>

#include "brickshot/limits.hpp"
#include "inspection/route.hpp"
#include "mesh/soup.hpp"
#include "model/graph.hpp"

namespace brickshot::inspection {

/// A flattened file whose polygons remember where they came from.
struct Solid {
  /// One use of a file. The solid's own is the first, and a parent comes before its children.
  struct Use {
    const mesh::Node* node = nullptr;
    std::uint32_t parent = 0;
    /// In the parent's file.
    const ldraw::Command* reference = nullptr;
    /// How many uses of the same file came before it.
    std::uint32_t repeat = 0;
    /// It lies within a placed part, which is only there to block the view.
    bool isScenery = false;
  };
  struct Source {
    std::uint32_t use = 0;
    const ldraw::Command* command = nullptr;
  };

  /// Throws Error past the limit on mesh elements.
  Solid(const Route& top, const model::Graph& graph, const Limits& limits);

  [[nodiscard]] const Source& sourceOf(std::uint32_t polygon) const { return sources[soup.polygons[polygon].face]; }
  /// Whether the polygon has a back, and is the solid's own.
  [[nodiscard]] bool judges(std::uint32_t polygon) const;
  [[nodiscard]] std::vector<Link> chainTo(std::uint32_t use) const;

  Route route;
  /// The points are measured from `origin`. There is no polygon at all unless some are to be judged.
  mesh::Soup soup;
  dvec3 origin{0};
  std::vector<Use> uses;
  /// By Polygon::face.
  std::vector<Source> sources;
};

}  // namespace brickshot::inspection
