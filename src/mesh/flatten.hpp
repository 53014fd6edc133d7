#pragma once

#include <functional>
#include <memory>
#include <span>

#include "mesh/colored_mesh.hpp"
#include "mesh/node.hpp"

namespace brickshot::mesh {

/// Some of a node's commands, each with the number of its first face.
struct LooseCommand {
  std::uint32_t index;
  std::uint32_t face;
};

/// Whether primitives take their fine versions, where they have one and it leaves no slit.
enum class Detail { Fine, Plain };

/// Gives the finished mesh of a node that is a shared mesh.
using SharedMeshSource = std::function<std::shared_ptr<const ColoredMesh>(const Node&, Detail)>;

/// The mesh of a node and all below it. Without `sharedSource`, shared meshes are flattened like any other file.
ColoredMesh flattenNode(const Node& node, Detail detail, const SharedMeshSource& sharedSource);

/// The same for some of its commands only.
ColoredMesh flattenCommands(const Node& node, std::span<const LooseCommand> commands, Detail detail,
                            const SharedMeshSource& sharedSource);

}  // namespace brickshot::mesh
