#include "inspection/route.hpp"

#include <cassert>

#include "support/paths.hpp"

namespace brickshot::inspection {

Route Route::through(const ldraw::Command& reference) const {
  Route next{node->childOf(reference), branchThrough(*node, branch, reference), chain};
  next.chain.push_back(linkOf(*node, reference));
  return next;
}

Link linkOf(const mesh::Node& node, const ldraw::Command& reference) {
  return {node.file->label, reference.line, node.file->names[node.nameOf(reference)].written};
}

bool placesPart(const mesh::Node& node, const mesh::Branch& branch, const ldraw::Command& reference) {
  assert(node.childOf(reference) != nullptr);
  const ldraw::File& child = *node.childOf(reference)->file;
  // An embedded part often lacks its header.
  const bool isPart =
      child.kind == ldraw::FileKind::Part || (child.kind == ldraw::FileKind::Model && child.certified &&
                                              !node.file->certified && extensionOf(child.name) == ".dat");
  return node.file->kind == ldraw::FileKind::Model && isPart && branch.inverted == reference.invert;
}

mesh::Branch branchThrough(const mesh::Node& node, const mesh::Branch& branch, const ldraw::Command& reference) {
  const mesh::ColorScope here{node.file.get(), reference.line};
  mesh::Branch next = branch.through(node, reference, here);
  next.scope = nullptr;
  if (next.handedness != 0 && placesPart(node, branch, reference)) next.cull = scene::Cull::Always;
  return next;
}

}  // namespace brickshot::inspection
