#pragma once

#include <string_view>
#include <vector>

#include "ldraw/color.hpp"

namespace brickshot::library {

/// The global colours.
class ColorTable {
 public:
  /// Of two with one code, the later stands.
  explicit ColorTable(std::vector<ldraw::Color> colors);
  /// From the decoded text of an LDConfig.ldr.
  static ColorTable parse(std::string_view text);
  /// Stands in for a missing LDConfig.ldr, and for the colours that an older one lacks.
  static const ColorTable& standard();

  /// Both look in this table, and then in the standard one.
  [[nodiscard]] const ldraw::Color* find(ldraw::ColorCode code) const;
  /// Ignores case, spaces, hyphens and underscores, and takes "gray" for "grey".
  [[nodiscard]] const ldraw::Color* findByName(std::string_view name) const;
  /// Follows an edge that is given as a code.
  [[nodiscard]] Rgba edgeOf(const ldraw::Color& color) const;
  /// Its own, by rising code.
  [[nodiscard]] const std::vector<ldraw::Color>& all() const { return colors_; }

 private:
  std::vector<ldraw::Color> colors_;
};

}  // namespace brickshot::library
