#include "library/studio_text.hpp"

#include <algorithm>
#include <cmath>

#include "library/color_catalogs.hpp"

namespace brickshot::library {
namespace {

/// Studio's -11, which stands where LDraw's parts have Electric_Contact_Alloy.
constexpr ldraw::ColorCode kContactAlloy = 494;
/// Added to a BrickLink code that has no LDraw code, so that it is reported and not taken for one.
constexpr ldraw::ColorCode kUnknownBrickLinkColors = 100'000;
/// Placements are compared to two decimals, as the two files round differently.
constexpr double kStepsPerUnit = 100;

/// `words` are what follows an optional line's colour. Where they are its ends alone, they stand in for the rest.
void appendControlPoints(std::string& text, ldraw::Words words) {
  const std::string_view ends = words.rest();
  std::array<double, 6> numbers{};
  if (words.numbers(numbers) && words.done()) text.append(" ").append(ends);
}

void appendLdrawLine(std::string& text, ldraw::Words words, const ColorPairs& pairs) {
  const std::string_view whole = words.rest();
  const std::string_view type = words.next();
  if (type.size() != 1 || type[0] < '1' || type[0] > '5') {
    // Studio keeps INVERTNEXT and drops the rest, which would certify a file by accident.
    if (type != "0" || words.peek() != "BFC") text += whole;
    return;
  }
  const std::string_view word = words.next();
  std::optional<ldraw::ColorCode> color = colorFromBrickLink(word, pairs);
  if (const auto unknown = color ? std::nullopt : ldraw::parseColorCode(word))
    color = *unknown + kUnknownBrickLinkColors;
  text.append(type).append(" ").append(color ? std::to_string(*color) : word).append(" ").append(words.rest());
  if (type == "5") appendControlPoints(text, words);
}

std::vector<Placement> placementsIn(const ldraw::Document::Block& block, ldraw::Budget& budget) {
  std::vector<Placement> placements;
  for (ldraw::Lines lines(block.text, block.firstLine); !lines.done();) {
    ldraw::Words words(lines.next());
    if (words.accept("0") && !(words.accept("MLCAD") && words.accept("HIDE"))) continue;
    if (!words.accept("1")) continue;
    Placement placement{lines.number(), words.next(), "", {}};
    std::array<double, 12> numbers{};
    if (!words.numbers(numbers) || words.done()) continue;
    budget.spend(ldraw::Budget::kReference);
    placement.name = words.rest();
    std::ranges::transform(numbers, placement.numbers.begin(),
                           [](double number) { return std::llround(number * kStepsPerUnit); });
    placements.push_back(placement);
  }
  std::ranges::stable_sort(placements, {}, &Placement::numbers);
  return placements;
}

}  // namespace

std::optional<ldraw::ColorCode> colorFromBrickLink(std::string_view word, const ColorPairs& pairs) {
  if (word == "-1") return ldraw::kMainColor;
  if (word == "-2") return ldraw::kEdgeColor;
  if (word == "-11") return kContactAlloy;
  const std::optional<ldraw::ColorCode> code = ldraw::parseColorCode(word);
  if (!code || *code >= ldraw::kDirectOpaque) return code;
  if (const auto paired = pairs.find(*code); paired != pairs.end()) return paired->second;
  const CatalogColor* color = findCatalogColor(Catalog::BrickLink, *code);
  return color != nullptr ? std::optional(color->ldraw) : std::nullopt;
}

std::string studioBlockAsLdraw(std::string_view text, const ColorPairs& pairs) {
  std::string ldraw;
  ldraw.reserve(text.size());
  for (ldraw::Lines lines(text); !lines.done(); ldraw += '\n')
    appendLdrawLine(ldraw, ldraw::Words(lines.next()), pairs);
  return ldraw;
}

std::optional<std::string> rewrittenCustomFileAsLdraw(std::string_view text) {
  // In UTF-16, which Studio does not write, the lines cannot be read yet.
  if (text.find('\0') != std::string_view::npos) return std::nullopt;
  std::string ldraw;
  ldraw.reserve(text.size());
  for (ldraw::Lines lines(text); !lines.done(); ldraw += '\n') {
    const std::string_view line = lines.next();
    ldraw::Words words(line);
    const std::string_view type = words.next();
    // The first line may have a byte-order mark before its type.
    const bool isBfc = words.next() == "BFC" && type.ends_with('0');
    if (isBfc && words.peek() != "INVERTNEXT") return std::nullopt;
    if (!isBfc) ldraw += line;
    if (type == "5") appendControlPoints(ldraw, words);
  }
  return ldraw;
}

PlacementPairs pairPlacements(const ldraw::Document::Block& first, const ldraw::Document::Block& second,
                              ldraw::Budget& budget) {
  const std::vector<Placement> own = placementsIn(first, budget);
  const std::vector<Placement> others = placementsIn(second, budget);
  PlacementPairs result;
  auto other = others.begin();
  for (const Placement& placement : own) {
    while (other != others.end() && other->numbers < placement.numbers) ++other;
    if (other != others.end() && other->numbers == placement.numbers) result.pairs.push_back({placement, *other++});
  }
  result.unpaired = own.size() + others.size() - 2 * result.pairs.size();
  return result;
}

}  // namespace brickshot::library
