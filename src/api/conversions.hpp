#pragma once

#include "brickshot/structure.hpp"
#include "ldraw/file.hpp"
#include "library/color_table.hpp"

// From the core's types to the public ones.
namespace brickshot::detail {

inline AffineTransform publicTransform(const Affine& transform) {
  const dmat3 rows = glm::transpose(transform.linear);
  return {{toArray(rows[0]), toArray(rows[1]), toArray(rows[2])}, toArray(transform.offset)};
}

inline PartKind publicKind(ldraw::FileKind kind) {
  if (kind == ldraw::FileKind::Part) return PartKind::Part;
  if (kind == ldraw::FileKind::Subpart) return PartKind::Subpart;
  return kind == ldraw::FileKind::Primitive ? PartKind::Primitive : PartKind::Model;
}

inline ColorDefinition publicColor(const ldraw::Color& color, const library::ColorTable& table) {
  return {color.code, color.name, color.material, table.edgeOf(color)};
}

}  // namespace brickshot::detail
