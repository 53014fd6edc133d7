#pragma once

#include <cassert>
#include <cstdint>
#include <memory>
#include <vector>

#include "image/texture.hpp"
#include "ldraw/file.hpp"

// The input of the flattener. model/ makes the nodes, and links them into a graph.
namespace brickshot::mesh {

/// What a file holds once it is flattened.
struct Tally {
  std::uint64_t triangles = 0;
  std::uint64_t polygons = 0;
  std::uint64_t lines = 0;
  std::uint64_t optionalLines = 0;
  std::uint64_t references = 0;
  std::uint64_t parts = 0;
  /// Commands that are hidden, but take time and memory to pass over.
  std::uint64_t hidden = 0;

  [[nodiscard]] std::uint64_t elements() const { return polygons + lines + optionalLines + references + hidden; }
};

/// A file as one model sees it, with its names resolved.
struct Node {
  std::shared_ptr<const ldraw::File> file;
  /// By the file's names. Null where the file is missing, not needed, or would close a cycle.
  std::vector<Node*> children;
  /// By the file's names, or empty: where the child is a 48-sided primitive, the plain one that it stands for.
  std::vector<Node*> plainChildren;
  /// By the file's texture maps. Null where the image is missing.
  std::vector<std::shared_ptr<const Texture>> images;
  /// By the file's prints. Null where one cannot be drawn.
  std::vector<std::shared_ptr<const Texture>> printImages;
  /// By texture scope: the map that its commands carry, or kNoMap.
  std::vector<std::uint32_t> mapOfScope;
  /// By command; empty if all are drawn. For the root, at any step.
  std::vector<bool> drawn;

  /// Nothing below it is the model's own, so its mesh may serve other models.
  bool fromLibraryAlone = false;
  /// A texture is mapped somewhere below it.
  bool textured = false;
  /// A child of it, or of a node below it, has a plain version.
  bool holdsFineCurves = false;
  /// A stud: it is so common that parts share one mesh of it.
  bool isSharedMesh = false;
  /// It bears lettering, which must not be mirrored.
  bool isLettered = false;

  Tally tally;
  /// The elements of its mesh, in which a shared mesh counts as one.
  std::uint64_t meshElements = 0;
  /// Its place among the nodes of its model.
  std::uint32_t index = 0;

  static constexpr std::uint32_t kNoMap = ~0U;

  [[nodiscard]] bool draws(std::size_t command) const { return drawn.empty() || drawn[command]; }
  [[nodiscard]] const ldraw::Reference& referenceOf(const ldraw::Command& command) const {
    assert(command.type == ldraw::LineType::Reference);
    return file->references[command.indices[0]];
  }
  /// Into the file's names. It is read from the command, since the references are too large to stay in the cache.
  [[nodiscard]] std::uint32_t nameOf(const ldraw::Command& reference) const {
    assert(reference.indices[1] == referenceOf(reference).name);
    return reference.indices[1];
  }
  /// Null for a command that is no reference.
  [[nodiscard]] const Node* childOf(const ldraw::Command& command) const {
    return command.type == ldraw::LineType::Reference ? children[nameOf(command)] : nullptr;
  }
  /// Null unless the reference leads to a fine version.
  [[nodiscard]] const Node* plainChildOf(const ldraw::Command& reference) const {
    return plainChildren.empty() ? nullptr : plainChildren[nameOf(reference)];
  }
  [[nodiscard]] static std::uint64_t meshElementsOfReference(const Node* child) {
    return child == nullptr || child->isSharedMesh ? 1 : 1 + child->meshElements;
  }
  [[nodiscard]] std::uint64_t meshElementsOf(const ldraw::Command& command) const {
    return meshElementsOfReference(childOf(command));
  }
  /// How many polygons a command stands for. Faces are numbered through the flattened model in file order.
  [[nodiscard]] std::uint32_t facesOf(const ldraw::Command& command) const {
    const Node* child = childOf(command);
    if (child != nullptr) return static_cast<std::uint32_t>(child->tally.polygons);
    return command.isPolygon() ? 1 : 0;
  }
};

}  // namespace brickshot::mesh
