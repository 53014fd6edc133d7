#pragma once

#include <vector>

#include "brickshot/inspection.hpp"
#include "mesh/branch.hpp"

namespace brickshot::inspection {

using Kind = Finding::Kind;
using Link = Finding::Link;
using Spot = Finding::Spot;

/// A file, with one way to it from the inspected file.
struct Route {
  const mesh::Node* node = nullptr;
  /// Only its transform, handedness, inversion and culling mean anything.
  mesh::Branch branch;
  std::vector<Link> chain{};

  [[nodiscard]] Route through(const ldraw::Command& reference) const;
};

Link linkOf(const mesh::Node& node, const ldraw::Command& reference);

/// Whether a reference places a part in a model, the right way out. Such a part is a solid of its own.
bool placesPart(const mesh::Node& node, const mesh::Branch& branch, const ldraw::Command& reference);

/// As Branch::through, but with no scope of colours, and every placed part has backs, even one that lacks its header.
mesh::Branch branchThrough(const mesh::Node& node, const mesh::Branch& branch, const ldraw::Command& reference);

}  // namespace brickshot::inspection
