// Stacks of clear faces: their order, and what is dropped behind them.

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "api/render_with.hpp"
#include "helpers/catch.hpp"
#include "image/srgb.hpp"
#include "raster/scenery.hpp"

namespace brickshot::test {
namespace {

struct Pane {
  Rgba color;
  double z;
};

/// Each is a part of its own, so that it can be culled alone.
Model stackOf(const std::vector<Pane>& panes) {
  std::string text = "0 FILE stack.ldr\n";
  for (std::size_t index = 0; index < panes.size(); ++index) {
    const Rgba color = panes[index].color;
    text += fmt::format("0 !COLOUR c{0} CODE {0} VALUE #{1:02X}{2:02X}{3:02X} EDGE #000000 ALPHA {4}\n", 1000 + index,
                        color.r, color.g, color.b, color.a);
    text += fmt::format("1 {} 0 0 {} 1 0 0 0 1 0 0 0 1 pane.dat\n", 1000 + index, panes[index].z);
  }
  return modelOfText(text + "0 FILE pane.dat\n0 !LDRAW_ORG Unofficial_Part\n4 16 -9 -9 0 -9 9 0 9 9 0 9 -9 0\n");
}

RenderOptions headOn() {
  RenderOptions options = unlitOptions(20, 20);
  options.view = View{0, 0};
  options.ortho = true;
  return options;
}

/// The red of all panes over one another, with none left out.
int redThrough(std::vector<Pane> panes) {
  std::ranges::sort(panes, std::greater(), &Pane::z);
  double red = 0;
  double alpha = 0;
  for (const Pane& pane : panes) {
    red += (kLinearFromSrgb[pane.color.r] - red) * pane.color.a / 255;
    alpha += (1 - alpha) * pane.color.a / 255;
  }
  return srgbFromLinear(static_cast<float>(red / alpha));
}

TEST_CASE("A stack of clear faces in any order has the colour that all of them give", "[raster]") {
  const unsigned seed = GENERATE(range(0U, 8U));
  CAPTURE(seed);
  Dice dice(seed);
  std::vector<Pane> panes;
  for (unsigned index = 0; index < 5 + 15 * seed; ++index) {
    const Rgba color{static_cast<std::uint8_t>(dice.between(0, 255)), 0, 0,
                     static_cast<std::uint8_t>(dice.between(40, 200))};
    // 37 and 127 share no factor, so the depths are shuffled and all differ.
    panes.push_back({color, static_cast<double>(index * 37 % 127)});
  }
  CHECK(std::abs(render(stackOf(panes), headOn()).image.at(10, 10).r - redThrough(panes)) <= 1);
}

TEST_CASE("White behind dark clear faces is dropped only once it cannot be seen", "[raster]") {
  std::vector<Pane> panes{{opaque(0xFFFFFF), 100}};
  for (int count = 1; count < 16; ++count) {
    CAPTURE(count);
    panes.push_back({{0, 0, 0, 128}, static_cast<double>(count)});
    const Rgba pixel = render(stackOf(panes), headOn()).image.at(10, 10);
    CHECK(std::abs(pixel.r - redThrough(panes)) <= 2);
    CHECK(pixel.a == 255);
  }
}

TEST_CASE("What lies behind pale clear faces is dropped only once it cannot be seen", "[raster]") {
  const Rgba pale{174, 233, 239, 128};
  RenderOptions options = headOn();
  options.shading = Shading::Smooth;
  options.light = Vector3{0, 0, -1};
  std::vector<Pane> panes;
  const auto redOver = [&](Rgba background) {
    RenderOptions backed = options;
    backed.background = background;
    return render(stackOf(panes), backed).image.at(10, 10).r;
  };
  int shownThrough = 255;
  while (shownThrough > 0 && panes.size() < 64) {
    CAPTURE(panes.size(), shownThrough);
    panes.push_back({pale, static_cast<double>(panes.size())});
    const int before = std::exchange(shownThrough, redOver(opaque(0xFFFFFF)) - redOver(opaque(0)));
    if (shownThrough == 0) CHECK(before <= 2);
  }
  CHECK(panes.size() == 14);
  CHECK(render(stackOf(panes), options).image.at(10, 10).a == 255);
}

TEST_CASE("More faint faces than can be kept do not hide what is behind them", "[raster]") {
  std::vector<Pane> panes{{opaque(0xFFFFFF), 200}};
  for (int count = 0; count < 100; ++count) panes.push_back({{0, 0, 0, 1}, static_cast<double>(count)});
  const Rgba pixel = render(stackOf(panes), headOn()).image.at(10, 10);
  CHECK(pixel.a == 255);
  CHECK(pixel.r > 200);
}

TEST_CASE("Clear parts behind enough others are culled, and that changes no byte", "[raster]") {
  const auto rowOf = [](int bricks) {
    std::string text;
    for (int index = 0; index < bricks; ++index)
      text += fmt::format("1 {} 0 0 {} 1 0 0 0 1 0 0 0 1 3001.dat\n", index % 3 == 0 ? 36 : 47, index * 40);
    return modelOfText(text);
  };
  RenderOptions options = headOn();
  options.shading = Shading::Smooth;
  options.width = 70;
  options.height = 35;
  // The bricks fill the picture. Along an outline, some samples would always let light through.
  options.scale = 3;
  const Model row = rowOf(60);
  CHECK(render(rowOf(240), options).stats.trianglesDrawn == render(row, options).stats.trianglesDrawn);

  options.view = View{1, 2};
  options.scale.reset();
  const Image expected = detail::renderWith({.earlyCulling = false}, row, options).image;
  for (const raster::InstructionSet set : raster::availableInstructionSets()) {
    CAPTURE(raster::nameOf(set));
    CHECK((detail::renderWith({.instructionSet = set}, row, options).image == expected));
  }
}

}  // namespace
}  // namespace brickshot::test
