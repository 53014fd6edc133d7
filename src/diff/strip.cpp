#include "diff/strip.hpp"

#include <algorithm>

namespace brickshot::diff {

Image failureStrip(const Image& expected, const Image& difference, const Image& actual) {
  constexpr int kBar = 4;
  Image strip(expected.width() + difference.width() + actual.width() + 2 * kBar,
              std::max({expected.height(), difference.height(), actual.height()}));
  std::ranges::fill(strip.pixels(), Rgba{128, 128, 128, 255});
  int left = 0;
  for (const Image* panel : {&expected, &difference, &actual}) {
    for (int y = 0; y < panel->height(); ++y) {
      for (int x = 0; x < panel->width(); ++x) strip.at(left + x, y) = panel->at(x, y);
    }
    left += panel->width() + kBar;
  }
  return strip;
}

}  // namespace brickshot::diff
