#include "apps/ldview/look.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <vector>

#include "apps/ldview/stud_style.hpp"
#include "brickshot/options.hpp"

namespace brickshot::ldview {
namespace {

constexpr double kLargestDword = 0xFFFFFFFF;
/// Up to here a double holds every whole number.
constexpr double kLargestWhole = 0x1p53;
constexpr unsigned kTranslucentAlpha = 110;
/// LDView's circles have eight sides for each step of quality; from here on they are nearer 48 than 16.
constexpr double kFineCurveQuality = 4;

std::uint32_t rgbOf(const Keys& keys, std::string_view name, double fallback) {
  // The top byte means nothing, and some writers take it for a sign.
  return static_cast<std::uint32_t>(std::llround(keys.whole(name, fallback, -kLargestWhole, kLargestWhole))) &
         0xFFFFFFU;
}

int sideOf(const Keys& keys, std::string_view name, double fallback, double scaleFactor) {
  return std::max(1, static_cast<int>(keys.whole(name, fallback, 1, kLongestSide) * scaleFactor));
}

/// LDView draws in equal tiles and drops the pixels that are left over. That moves the middle by up to half a pixel,
/// which shows in the outline of a small, cropped part.
int inWholeTiles(int side) {
  constexpr int kLargestTile = 1024;
  const int tiles = (side - 1) / kLargestTile + 1;
  return side / tiles * tiles;
}

void setColors(const Keys& keys, bool transparent, RenderOptions& options) {
  // LPub3D's INI file misspells the colour, which is worth no warning where it does not show.
  const std::uint32_t background = transparent ? 0 : rgbOf(keys, "BackgroundColor3", 0);
  const auto channel = [background](unsigned shift) { return static_cast<std::uint8_t>(background >> shift); };
  options.background = {channel(16), channel(8), channel(0), static_cast<std::uint8_t>(transparent ? 0 : 255)};

  const double code = keys.whole("DefaultColorNumber", -1, -1, kLargestDword);
  options.color = code >= 0 ? std::to_string(std::llround(code))
                            : fmt::format("#{:06X}{:02X}", rgbOf(keys, "DefaultColor3", 0x999999),
                                          keys.isOn("TransDefaultColor") ? kTranslucentAlpha : 255);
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

/// "R,G,B" or "R,G,B,A", each from 0 to 255.
std::optional<Rgba> listedColorOf(const Keys& keys, std::string_view name) {
  const std::vector<double> channels = keys.numbers(name, 3, 4);
  if (channels.empty()) return std::nullopt;
  const auto channel = [&](std::size_t index) {
    return static_cast<std::uint8_t>(std::clamp(channels[index], 0.0, 255.0));
  };
  return Rgba{channel(0), channel(1), channel(2), 255};
}

void setEdgeColors(const Keys& keys, RenderOptions& options) {
  constexpr Rgba kBlack{0, 0, 0, 255};
  const StudStyle style = studStyleOf(keys);
  if (style.automaticEdges) {
    options.edges = Edges::Contrast;
  } else if (style.highContrast && keys.isOn("PartEdgeColorEnabled", true)) {
    options.edges = Edges::Contrast;
    options.edgeColor = listedColorOf(keys, "PartEdgeColor");
    if (!options.edgeColor && !keys.isOn("BlackEdgeColorEnabled", true)) options.edgeColor = kBlack;
  } else if (keys.isOn("BlackHighlights")) {
    options.edgeColor = kBlack;
  }
}

void setLines(const Keys& keys, double scaleFactor, RenderOptions& options) {
  const bool edges = keys.isOn("ShowHighlightLines");
  const bool wireframe = keys.isOn("Wireframe");
  options.edges = edges || wireframe ? Edges::On : Edges::Off;
  if (options.edges == Edges::On) setEdgeColors(keys, options);
  options.keepColoredLines = true;
  options.optionalLines = keys.isOn("ShowAllType5") ? OptionalLines::All : OptionalLines::Auto;
  if (!edges || !keys.isOn("ConditionalHighlights", true)) options.optionalLines = OptionalLines::Off;
  if (edges && keys.isOn("EdgesOnly")) options.mode = Mode::LineArt;
  if (wireframe) options.mode = Mode::Wireframe;
  const double thickness = keys.decimal(wireframe ? "WireframeThickness" : "EdgeThickness", 1, 0, kWidestLine);
  options.lineWidth = std::clamp(thickness * scaleFactor, 1.0, kWidestLine);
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
  if (const char* password = std::getenv("BRICKSHOT_PASSWORD")) options.password = password;
  const bool substitutes = keys.isOn("AllowPrimitiveSubstitution", true);
  if (keys.isOn("HiResPrimitives") ||
      (substitutes && keys.whole("CurveQuality", 2, 0, kLargestDword) >= kFineCurveQuality)) {
    options.curves = Curves::Fine;
  }
  if (studStyleOf(keys).logo) options.studs = Studs::Logo;
  if (studStyleOf(keys).texturedLogo) options.studs = Studs::Auto;
  return options;
}

RenderOptions renderOptionsFor(const Keys& keys, bool canBeTransparent) {
  RenderOptions options;
  const double scaleFactor = keys.decimal("SaveScaleFactor", 1, 0.01, 100);
  options.width = sideOf(keys, "SaveWidth", 640, scaleFactor);
  options.height = sideOf(keys, "SaveHeight", 480, scaleFactor);
  options.crop = keys.isOn("AutoCrop");
  if (options.crop) {
    options.width = inWholeTiles(options.width);
    options.height = inWholeTiles(options.height);
  }
  options.seams = keys.isOn("Seams", true) ? keys.decimal("SeamWidth", 50, 0, 1000) / 100 : 0;
  setColors(keys, canBeTransparent && keys.isOn("SaveAlpha"), options);
  setShading(keys, options);
  setLines(keys, scaleFactor, options);
  return options;
}

}  // namespace brickshot::ldview
