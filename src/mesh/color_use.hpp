#pragma once

#include <compare>

#include "ldraw/file.hpp"

namespace brickshot::mesh {

/// The files' own colours that hold at one line: its file's, then those of the files that led to it.
struct ColorScope {
  const ldraw::File* file = nullptr;
  std::uint32_t line = 0;
  const ColorScope* outer = nullptr;

  /// What the files that this line refers to inherit. It skips files that define no colour.
  [[nodiscard]] const ColorScope* inherited() const { return file->colors.empty() ? outer : this; }
};

/// A colour as far as it is known at some depth of the tree. Code 16 is still open.
struct ColorUse {
  ldraw::ColorCode code = ldraw::kMainColor;
  /// That colour's edge is meant.
  bool edge = false;
  /// Set once a file's own definition has been found for the code.
  const ldraw::Color* definition = nullptr;

  friend auto operator<=>(const ColorUse&, const ColorUse&) = default;

  static ColorUse written(ldraw::ColorCode code) {
    return code == ldraw::kEdgeColor ? ColorUse{ldraw::kMainColor, true} : ColorUse{code};
  }

  /// What it means on a line that inherits `outer` and stands in `scope`, which may be null.
  [[nodiscard]] ColorUse within(const ColorUse& outer, const ColorScope* scope) const {
    ColorUse use =
        code == ldraw::kMainColor ? ColorUse{outer.code, edge || outer.edge, outer.definition} : definedIn(scope);
    if (use.edge && use.definition != nullptr && use.definition->edgeCode) {
      use = written(*use.definition->edgeCode).definedIn(scope);
    }
    return use;
  }

 private:
  [[nodiscard]] ColorUse definedIn(const ColorScope* scope) const {
    ColorUse use = *this;
    for (; use.definition == nullptr && code != ldraw::kMainColor && scope != nullptr; scope = scope->outer) {
      use.definition = scope->file->colorAt(code, scope->line);
    }
    return use;
  }
};

}  // namespace brickshot::mesh
