#include "helpers/strip.hpp"

#include <algorithm>

#include "image/paste.hpp"

namespace brickshot::test {

Image failureStrip(const Image& expected, const Image& difference, const Image& actual) {
  constexpr int kBar = 4;
  Image strip(expected.width() + difference.width() + actual.width() + 2 * kBar,
              std::max({expected.height(), difference.height(), actual.height()}));
  std::ranges::fill(strip.pixels(), Rgba{128, 128, 128, 255});
  int left = 0;
  for (const Image* panel : {&expected, &difference, &actual}) {
    paste(strip, left, 0, *panel);
    left += panel->width() + kBar;
  }
  return strip;
}

}  // namespace brickshot::test
