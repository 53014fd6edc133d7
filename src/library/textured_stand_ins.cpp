#include "library/textured_stand_ins.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace brickshot::library {
namespace {

struct StudioOrigin {
  std::string_view part;
  /// Of LDraw's origin, from Studio's.
  std::string_view offset;
};

/// Studio's textured torso, hips and legs have their origin in the middle of their underside, as the figures in
/// PartDesigner's files show. Its other textured parts have LDraw's.
constexpr std::array<StudioOrigin, 4> kStudioOrigins{
    {{"973.dat", "0 -32 0"}, {"3815.dat", "0 -21 0"}, {"3816.dat", "10.5 -28 1"}, {"3817.dat", "-10.5 -28 1"}}};

}  // namespace

std::optional<std::string> TexturedStandIns::baseKeyOf(const std::string& key) {
  constexpr std::string_view kTextured = "tex.dat";
  if (!key.ends_with(kTextured) || key.front() < '0' || key.front() > '9') return std::nullopt;
  return key.substr(0, key.size() - kTextured.size()) + ".dat";
}

const Source* TexturedStandIns::standInFor(const std::string& baseKey, const Source& base) {
  const auto* const shift = std::ranges::find(kStudioOrigins, baseKey, &StudioOrigin::part);
  if (shift == kStudioOrigins.end()) return &base;
  const auto open = [&](OpenedFile& opened) {
    const std::string text = fmt::format("0 BFC CERTIFY\n1 16 {} 1 0 0 0 1 0 0 0 1 {}\n", shift->offset, baseKey);
    opened.holdAndParse(std::make_unique<ldraw::Document>(text, baseKey, ldraw::FileKind::Part), std::nullopt);
  };
  return moved_.get(baseKey, open).found();
}

}  // namespace brickshot::library
