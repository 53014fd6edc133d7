#include <array>

#include "library/color_table.hpp"

namespace brickshot::library {
namespace {

using enum Finish;

struct StandardColor {
  ldraw::ColorCode code;
  const char* name;
  std::uint32_t value;
  std::uint32_t edge;
  std::uint8_t alpha = 255;
  Finish finish = Plastic;
  std::uint8_t luminance = 0;
  std::uint32_t grainColor = 0;
  float grainShare = 0;
  float grainSize = 1;
};

constexpr auto kStandardColors = std::to_array<StandardColor>({
#include "library/standard_colors.inl"
});

std::vector<ldraw::Color> standardColors() {
  std::vector<ldraw::Color> colors;
  for (const StandardColor& row : kStandardColors) {
    Material material{opaque(row.value),      row.finish,     row.luminance,
                      opaque(row.grainColor), row.grainShare, row.grainSize};
    material.color.a = row.alpha;
    colors.push_back({row.name, row.code, material, opaque(row.edge)});
  }
  return colors;
}

}  // namespace

const ColorTable& ColorTable::standard() {
  static const ColorTable kTable(standardColors());
  return kTable;
}

}  // namespace brickshot::library
