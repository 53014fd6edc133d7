#pragma once

#include <functional>
#include <memory>
#include <span>

#include "model/graph.hpp"
#include "scene/mesh.hpp"

namespace brickshot::scene {

/// Some of a node's commands, each with the number of its first face.
struct LooseCommand {
  std::uint32_t index;
  std::uint32_t face;
};

/// Whether primitives take their fine versions, where they have one and it leaves no slit.
enum class Detail { Fine, Plain };

/// Gives the finished mesh of a node that is a fitting.
using FittingSource = std::function<std::shared_ptr<const Mesh>(const Node&, Detail)>;

/// The mesh of a node and all below it. Without `fittings`, they are flattened like any other file.
Mesh flattenNode(const Node& node, Detail detail, const FittingSource& fittings);

/// The same for some of its commands only.
Mesh flattenCommands(const Node& node, std::span<const LooseCommand> commands, Detail detail,
                     const FittingSource& fittings);

}  // namespace brickshot::scene
