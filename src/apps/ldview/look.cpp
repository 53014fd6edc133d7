#include "apps/ldview/look.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "api/validation.hpp"
#include "apps/common/picture_options.hpp"

namespace brickshot::ldview {
namespace {

constexpr double kLargestDword = 0xFFFFFFFF;
constexpr unsigned kTranslucentAlpha = 110;
/// LDView's circles have eight sides for each step of quality; from here on they are nearer 48 than 16.
constexpr double kFineCurveQuality = 4;

std::uint32_t rgbOf(const Keys& keys, std::string_view name, double fallback) {
  // The top byte means nothing, and some writers take it for a sign.
  return static_cast<std::uint32_t>(std::llround(keys.number(name, fallback, -kLargestDword, kLargestDword))) &
         0xFFFFFFU;
}

int sideOf(const Keys& keys, std::string_view name, double fallback, double scaleFactor) {
  return std::max(1, static_cast<int>(keys.number(name, fallback, 1, detail::kLongestSide) * scaleFactor));
}

/// LDView draws in equal tiles and drops the pixels that are left over. That moves the middle by up to half a pixel,
/// which shows in the outline of a small, cropped part.
int inWholeTiles(int side) {
  constexpr int kLargestTile = 1024;
  const int tiles = (side - 1) / kLargestTile + 1;
  return side / tiles * tiles;
}

void setColors(const Keys& keys, bool transparent, RenderOptions& options) {
  const std::uint32_t background = rgbOf(keys, "BackgroundColor3", 0);
  const auto channel = [background](unsigned shift) { return static_cast<std::uint8_t>(background >> shift); };
  options.background = {channel(16), channel(8), channel(0), static_cast<std::uint8_t>(transparent ? 0 : 255)};

  const double code = keys.number("DefaultColorNumber", -1, -1, kLargestDword);
  options.color = code >= 0 ? std::to_string(std::llround(code))
                            : fmt::format("#{:06X}{:02X}", rgbOf(keys, "DefaultColor3", 0x999999),
                                          keys.isOn("TransDefaultColor") ? kTranslucentAlpha : 255);
  if (keys.isOn("BlackHighlights")) options.edgeColor = Rgba{0, 0, 0, 255};
}

void setShading(const Keys& keys, RenderOptions& options) {
  if (!keys.isOn("PerformSmoothing", true) || keys.isOn("UseFlatShading")) options.shading = Shading::Flat;
  if (!keys.isOn("Lighting", true)) options.shading = Shading::Unlit;
  const std::vector<double> light = keys.numbers("LightVector", 3, 3);
  if (std::ranges::any_of(light, [](double value) { return value != 0; }))
    options.light = {light[0], light[1], light[2]};
  options.cull = keys.isOn("BFC", true);
  if (options.cull && (keys.isOn("RedBackFaces") || keys.isOn("GreenFrontFaces") || keys.isOn("BlueNeutralFaces"))) {
    options.mode = Mode::Bfc;
  }
  if (!keys.isOn("Antialias", true) && !keys.isOn("LineSmoothing")) options.samples = 1;
}

void setLines(const Keys& keys, double scaleFactor, RenderOptions& options) {
  const bool edges = keys.isOn("ShowHighlightLines");
  const bool wireframe = keys.isOn("Wireframe");
  options.edges = edges || wireframe ? Edges::On : Edges::Off;
  options.optionalLines = !keys.isOn("ConditionalHighlights") ? OptionalLines::Off
                          : keys.isOn("ShowAllType5")         ? OptionalLines::All
                                                              : OptionalLines::Auto;
  if (edges && keys.isOn("EdgesOnly")) options.mode = Mode::LineArt;
  if (wireframe) options.mode = Mode::Wireframe;
  const double thickness = keys.number(wireframe ? "WireframeThickness" : "EdgeThickness", 1, 0, detail::kWidestLine);
  options.lineWidth = std::clamp(thickness * scaleFactor, 1.0, detail::kWidestLine);
}

}  // namespace

LoadOptions loadOptionsFor(const Keys& keys) {
  PictureOptions limited;
  for (const Option& limit : limitOptions()) {
    // As a key, "--max-nesting=2000" keeps one of its dashes.
    const std::string key = fmt::format("-{}", limit.name);
    if (keys.has(key)) limit.set(limited, keys.text(key));
  }
  LoadOptions options = limited.load;
  const bool substitutes = keys.isOn("AllowPrimitiveSubstitution", true);
  if (keys.isOn("HiResPrimitives") || (substitutes && keys.number("CurveQuality").value_or(2) >= kFineCurveQuality)) {
    options.curves = Curves::Fine;
  }
  return options;
}

RenderOptions renderOptionsFor(const Keys& keys, bool canBeTransparent) {
  RenderOptions options;
  const double scaleFactor = keys.number("SaveScaleFactor", 1, 0.01, 100);
  options.width = sideOf(keys, "SaveWidth", 640, scaleFactor);
  options.height = sideOf(keys, "SaveHeight", 480, scaleFactor);
  options.crop = keys.isOn("AutoCrop");
  if (options.crop) {
    options.width = inWholeTiles(options.width);
    options.height = inWholeTiles(options.height);
  }
  options.seams = keys.isOn("Seams", true) ? keys.number("SeamWidth", 50, 0, 1000) / 100 : 0;
  setColors(keys, canBeTransparent && keys.isOn("SaveAlpha"), options);
  setShading(keys, options);
  setLines(keys, scaleFactor, options);
  return options;
}

}  // namespace brickshot::ldview
