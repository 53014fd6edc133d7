#pragma once

#include <functional>
#include <memory>
#include <span>

#include "mesh/branch.hpp"
#include "mesh/colored_mesh.hpp"
#include "mesh/node.hpp"
#include "mesh/soup.hpp"

namespace brickshot::mesh {

/// Some of a node's commands, each with the number of its first face.
struct LooseCommand {
  std::uint32_t index;
  std::uint32_t face;
};

/// Whether primitives take their fine versions, where they have one and it leaves no slit.
enum class Detail { Fine, Plain };

/// Whether the curves that are still coarse then go through roundCurves.
enum class Rounding { Off, On };

/// Gives the finished mesh of a node that is a shared mesh.
using SharedMeshSource = std::function<std::shared_ptr<const ColoredMesh>(const Node&, Detail)>;

/// The mesh of a node and all below it. Without `sharedSource`, shared meshes are flattened like any other file.
ColoredMesh flattenNode(const Node& node, Detail detail, const SharedMeshSource& sharedSource, Rounding rounding);

/// The same for some of its commands only.
ColoredMesh flattenCommands(const Node& node, std::span<const LooseCommand> commands, Detail detail,
                            const SharedMeshSource& sharedSource, Rounding rounding);

/// Follows flattenFaces through the files, to learn where each polygon came from.
class FaceObserver {
 public:
  virtual ~FaceObserver() = default;
  /// A reference in the current file leads to `child`, which becomes the current one. Returns the branch for it.
  virtual Branch enter(const Node& child, const ldraw::Command& reference, const Branch& outer) = 0;
  virtual void leave() = 0;
  /// The current file adds the next polygon.
  virtual void addFace(const ldraw::Command& polygon) = 0;
};

struct Faces {
  Soup soup;
  /// The points are measured from it.
  dvec3 origin{0};
};

/// The polygons of a node and all below it, in file order and as written: not welded, tidied or shared, with plain
/// curves and no lines.
Faces flattenFaces(const Node& node, const Branch& branch, FaceObserver& observer);

}  // namespace brickshot::mesh
