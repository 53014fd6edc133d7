#include "apps/suite/hues.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "brickshot/diagnostics.hpp"
#include "support/strings.hpp"

namespace brickshot::suite {
namespace {

constexpr std::size_t kNoHue = kHueNames.size();
/// The angle at which each hue ends. LDraw's green and blue lean towards cyan, so that one is narrow.
constexpr std::array<int, kHueNames.size()> kHueEnds{30, 75, 165, 195, 270, 330};
/// Less than these is a grey under tinted light, or a shadow.
constexpr int kLeastChroma = 10;
constexpr double kLeastSaturation = 0.25;
constexpr int kLeastAlpha = 32;
/// Fewer pixels than this are a fringe where two other colours meet.
constexpr std::size_t kLeastPixels = 4;

std::size_t hueOf(Rgba pixel) {
  const int high = std::max({pixel.r, pixel.g, pixel.b});
  const int chroma = high - std::min({pixel.r, pixel.g, pixel.b});
  if (pixel.a < kLeastAlpha || chroma < kLeastChroma || chroma < kLeastSaturation * high) return kNoHue;
  int degrees = 240 + 60 * (pixel.r - pixel.g) / chroma;
  if (high == pixel.g) degrees = 120 + 60 * (pixel.b - pixel.r) / chroma;
  if (high == pixel.r) degrees = (360 + 60 * (pixel.g - pixel.b) / chroma) % 360;
  // Past the last end, it is red again.
  return static_cast<std::size_t>(std::ranges::upper_bound(kHueEnds, degrees) - kHueEnds.begin()) % kHueEnds.size();
}

/// Clears the coloured pixels that are joined to the border. A scene's grey backdrop keeps its own colours apart.
void clearBackground(Image& image) {
  std::vector<std::pair<int, int>> pending;
  const auto reach = [&](int x, int y) {
    if (x < 0 || y < 0 || x >= image.width() || y >= image.height() || hueOf(image.at(x, y)) == kNoHue) return;
    image.at(x, y) = {};
    pending.emplace_back(x, y);
  };
  for (int x = 0; x < image.width(); ++x) {
    reach(x, 0);
    reach(x, image.height() - 1);
  }
  for (int y = 0; y < image.height(); ++y) {
    reach(0, y);
    reach(image.width() - 1, y);
  }
  while (!pending.empty()) {
    const auto [x, y] = pending.back();
    pending.pop_back();
    for (const int down : {-1, 0, 1}) {
      for (const int right : {-1, 0, 1}) reach(x + right, y + down);
    }
  }
}

}  // namespace

Hues parseHues(std::string_view names) {
  Hues hues;
  for (const std::string_view name : split(names, ',')) {
    if (name.empty()) continue;
    const auto* const found = std::ranges::find(kHueNames, toLower(name));
    if (found == kHueNames.end()) {
      throw Error(ErrorKind::BadOption,
                  fmt::format("expected red, yellow, green, cyan, blue or magenta, not '{}'", excerpt(name)));
    }
    hues.set(static_cast<std::size_t>(found - kHueNames.begin()));
  }
  return hues;
}

Hues huesIn(const Image& image) {
  Image object = image;
  clearBackground(object);
  std::array<std::size_t, kNoHue + 1> counts{};
  for (const Rgba pixel : object.pixels()) ++counts.at(hueOf(pixel));
  Hues hues;
  for (std::size_t hue = 0; hue < hues.size(); ++hue) hues[hue] = counts.at(hue) >= kLeastPixels;
  return hues;
}

std::string HueRule::faults(Hues found) const {
  std::string text;
  for (std::size_t hue = 0; hue < found.size(); ++hue) {
    if (found[hue] ? !hidden[hue] : !drawn[hue]) continue;
    text += fmt::format("{}{} {}", text.empty() ? "" : "; ", kHueNames.at(hue),
                        found[hue] ? "is drawn but should be hidden" : "is not drawn");
  }
  return text;
}

}  // namespace brickshot::suite
