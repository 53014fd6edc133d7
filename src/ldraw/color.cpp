// LDraw.org Colour Definition (!COLOUR) Language Extension, https://www.ldraw.org/article/299.html.

#include "ldraw/color.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

namespace brickshot::ldraw {
namespace {

constexpr std::uint8_t kClearPlasticAlpha = 128;

/// The top byte of a direct colour. A dithered one holds two colours of 12 bits, of which either may be clear.
enum class DirectForm : std::uint8_t { Opaque = 2, Clear, Dithered, DitheredFirst, DitheredSecond, Invisible };

std::optional<std::string_view> hexDigits(std::string_view word) {
  if (word.starts_with('#')) return word.substr(1);
  if (word.starts_with("0x") || word.starts_with("0X")) return word.substr(2);
  return std::nullopt;
}

std::optional<Rgba> parseRgb(std::string_view word) {
  const auto digits = hexDigits(word);
  const auto value = digits && digits->size() == 6 ? parseUnsigned(*digits, 16) : std::nullopt;
  if (!value) return std::nullopt;
  return opaque(static_cast<std::uint32_t>(*value));
}

std::optional<Finish> parseFinish(std::string_view lowerTag) {
  constexpr std::array<std::pair<std::string_view, Finish>, 8> kFinishes{{
      {"chrome", Finish::Chrome},
      {"metal", Finish::Metal},
      {"matte_metallic", Finish::MatteMetal},
      {"pearlescent", Finish::Pearl},
      {"rubber", Finish::Rubber},
      {"fabric", Finish::Fabric},
      {"glitter", Finish::Glitter},
      {"speckle", Finish::Speckle},
  }};
  for (const auto& [tag, finish] : kFinishes) {
    if (tag == lowerTag) return finish;
  }
  return std::nullopt;
}

double takeAmount(Words& words, double fallback, double most) {
  return std::clamp(parseNumber(words.next()).value_or(fallback), 0.0, most);
}

/// What follows MATERIAL, where VALUE, ALPHA and LUMINANCE describe the grains.
void parseGrains(Words& words, Material& material) {
  constexpr double kLargestGrain = 1000;
  constexpr float kSmallestGrain = 0.001F;
  double least = 1;
  double most = 1;
  while (!words.done()) {
    const std::string tag = toLower(words.next());
    if (const auto finish = parseFinish(tag)) material.finish = *finish;
    if (tag == "value") material.grainColor = parseRgb(words.next()).value_or(material.color);
    if (tag == "fraction") material.grainShare = static_cast<float>(takeAmount(words, 0, 1));
    if (tag == "size") least = most = takeAmount(words, 1, kLargestGrain);
    if (tag == "minsize") least = takeAmount(words, 1, kLargestGrain);
    if (tag == "maxsize") most = takeAmount(words, 1, kLargestGrain);
  }
  material.grainSize = std::max(static_cast<float>((least + most) / 2), kSmallestGrain);
}

Rgba mean(Rgba a, Rgba b) {
  const auto half = [](int x, int y) { return static_cast<std::uint8_t>((x + y) / 2); };
  return {half(a.r, b.r), half(a.g, b.g), half(a.b, b.b), 255};
}

/// From 0xRGB in the low bits.
Rgba fromNibbles(std::uint32_t bits) {
  return opaque(((bits & 0xF00U) << 8U | (bits & 0xF0U) << 4U | (bits & 0xFU)) * 17);
}

Rgba withAlpha(Rgba value, std::uint8_t alpha) {
  value.a = alpha;
  return value;
}

std::optional<Rgba> spelledValue(ColorCode code) {
  constexpr std::array<std::uint32_t, 16> kBlended{0x333333, 0x0033B2, 0x007F33, 0x00B5A6, 0xCC0000, 0xFF3399,
                                                   0x663300, 0x999999, 0x666658, 0x0080FF, 0x33FF66, 0xABFDF9,
                                                   0xFF0000, 0xFFB0CC, 0xFFE500, 0xFFFFFF};
  // The original LDraw's 256 + 16 * a + b blends its colours a and b.
  constexpr ColorCode kFirstBlend = 256;
  if (const ColorCode pair = code - kFirstBlend; pair < kBlended.size() * kBlended.size())
    return mean(opaque(kBlended[pair / kBlended.size()]), opaque(kBlended[pair % kBlended.size()]));
  switch (static_cast<DirectForm>(code >> 24U)) {
    case DirectForm::Opaque:
      return opaque(code);
    case DirectForm::Clear:
      return withAlpha(opaque(code), kClearPlasticAlpha);
    case DirectForm::Dithered:
      return mean(fromNibbles(code >> 12U), fromNibbles(code));
    case DirectForm::DitheredFirst:
      return withAlpha(fromNibbles(code >> 12U), kClearPlasticAlpha);
    case DirectForm::DitheredSecond:
      return withAlpha(fromNibbles(code), kClearPlasticAlpha);
    case DirectForm::Invisible:
      return Rgba{};
    default:
      return std::nullopt;
  }
}

}  // namespace

std::optional<ColorCode> parseAnyColorCode(std::string_view word) {
  constexpr auto kLargest = std::numeric_limits<ColorCode>::max();
  if (const auto digits = hexDigits(word)) {
    const auto value = parseUnsigned(*digits, 16);
    if (!value || *value > kLargest) return std::nullopt;
    const bool plainRgb = word.starts_with('#') && digits->size() == 6;
    return static_cast<ColorCode>(*value) | (plainRgb ? kDirectOpaque : 0U);
  }
  const std::optional<double> number = parseNumber(word);
  // BrickLink Studio's spellings.
  if (number == -1) return kMainColor;
  if (number == -2) return kEdgeColor;
  if (!number || *number < 0 || *number > kLargest || *number != std::floor(*number)) return std::nullopt;
  return static_cast<ColorCode>(*number);
}

std::optional<Color> parseColorDefinition(Words words) {
  const std::string_view name = words.next();
  std::optional<ColorCode> code;
  std::optional<Rgba> value;
  std::string_view edge;
  Material material;
  std::uint8_t alpha = 255;
  while (!words.done()) {
    const std::string tag = toLower(words.next());
    if (const auto finish = parseFinish(tag)) material.finish = *finish;
    if (tag == "code") code = parseColorCode(words.next());
    if (tag == "value") value = parseRgb(words.next());
    if (tag == "edge") edge = words.next();
    if (tag == "alpha") alpha = static_cast<std::uint8_t>(takeAmount(words, 255, 255));
    if (tag == "luminance") material.luminance = static_cast<std::uint8_t>(takeAmount(words, 0, 255));
    if (tag == "material") parseGrains(words, material);
  }
  if (!code || !value) return std::nullopt;
  material.color = withAlpha(*value, alpha);
  // LPub3D adds an alpha to the edges of its faded colours. Our lines are opaque.
  if (edge.starts_with('#') && edge.size() == std::string_view("#RRGGBBAA").size()) edge.remove_suffix(2);
  if (const auto edgeValue = parseRgb(edge)) return Color{std::string(name), *code, material, *edgeValue};
  const std::optional<ColorCode> edgeCode = parseColorCode(edge);
  // A code that spells a colour stands for it, unless a table defines the code.
  const Rgba spelledEdge = spelledValue(edgeCode.value_or(0)).value_or(plainColor(*value, *code).edge);
  return Color{std::string(name), *code, material, spelledEdge, edgeCode};
}

std::optional<Color> spelledColor(ColorCode code) {
  const std::optional<Rgba> value = spelledValue(code);
  if (!value) return std::nullopt;
  return plainColor(*value, code);
}

Color plainColor(Rgba value, ColorCode code) {
  constexpr std::uint8_t kNearlyBlack = 0x48;
  constexpr Rgba kEdgeOnBlack = opaque(0x808080);
  constexpr Rgba kUsualEdge = opaque(0x333333);
  const bool nearlyBlack = std::max({value.r, value.g, value.b}) < kNearlyBlack;
  Rgba edge = nearlyBlack ? kEdgeOnBlack : kUsualEdge;
  if (value.a == 0) edge = value;
  return {fmt::format("#{:02X}{:02X}{:02X}", value.r, value.g, value.b), code, {value}, edge};
}

}  // namespace brickshot::ldraw
