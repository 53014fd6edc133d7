#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ldraw/document.hpp"

// The text of a Studio archive's model2.ldr, which differs from LDraw in its colours, its optional lines and its BFC.
namespace brickshot::library {

/// LDraw's codes by BrickLink's, as one archive pairs them.
using ColorPairs = std::map<ldraw::ColorCode, ldraw::ColorCode>;

/// The LDraw code for a colour of model2.ldr, by `pairs` or else by the catalogue. Nothing if neither has it.
std::optional<ldraw::ColorCode> colorFromBrickLink(std::string_view word, const ColorPairs& pairs);

/// A block of model2.ldr as plain, uncertified LDraw, line for line. An optional line gets its own ends as its control
/// points, which File::lacksOptionalLines then has replaced.
std::string studioBlockAsLdraw(std::string_view text, const ColorPairs& pairs);

/// The same for a file under CustomParts/, which Studio writes anew in that way, but with LDraw's colours. Nothing for
/// a file with a BFC statement that Studio would have dropped.
std::optional<std::string> rewrittenCustomFileAsLdraw(std::string_view text);

/// A line of type 1.
struct Placement {
  std::uint32_t line = 0;
  std::string_view color;
  std::string_view name;
  /// In hundredths.
  std::array<std::int64_t, 12> numbers{};
};

struct PlacementPairs {
  /// A line of the first block, and the line of the second that has its matrix.
  std::vector<std::array<Placement, 2>> pairs;
  /// The lines of either that have no such twin.
  std::size_t unpaired = 0;
};

/// Lines with equal matrices pair up in their order.
PlacementPairs pairPlacements(const ldraw::Document::Block& first, const ldraw::Document::Block& second,
                              ldraw::Budget& budget);

}  // namespace brickshot::library
