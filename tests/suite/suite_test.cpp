#include <algorithm>

#include "apps/suite/command_template.hpp"
#include "apps/suite/hues.hpp"
#include "helpers/catch.hpp"

namespace brickshot::test {
namespace {

using suite::huesIn;
using suite::parseHues;
using Words = std::vector<std::string>;

void paintSquare(Image& image, int from, int to, Rgba color) {
  for (int y = from; y < to; ++y) {
    for (int x = from; x < to; ++x) image.at(x, y) = color;
  }
}

/// A patch on a grey backdrop, on a background.
Image patchOnBackdrop(Rgba patch, Rgba background = {}, int patchSide = 4) {
  Image image(20, 20);
  std::ranges::fill(image.pixels(), background);
  paintSquare(image, 4, 16, {100, 100, 100, 255});
  paintSquare(image, 8, 8 + patchSide, patch);
  return image;
}

Words filled(std::string_view text, const ManifestJob& job) {
  return suite::CommandTemplate(text, "/parts").fill(job, "/out/0.png");
}

ManifestJob jobFor(const std::string& input) {
  ManifestJob job;
  job.resolvedInput = input;
  return job;
}

}  // namespace

TEST_CASE("a hue is known in shade, in glare and in LDraw's own colours", "[suite]") {
  const Rgba green = GENERATE(Rgba{0, 133, 43, 255}, Rgba{0, 20, 6, 255}, Rgba{128, 255, 171, 255});
  CHECK(huesIn(patchOnBackdrop(green)) == parseHues("green"));
  CHECK(huesIn(patchOnBackdrop({201, 26, 9, 255})) == parseHues("red"));
  CHECK(huesIn(patchOnBackdrop({201, 9, 26, 255})) == parseHues("red"));
  CHECK(huesIn(patchOnBackdrop({250, 200, 10, 255})) == parseHues("yellow"));
  CHECK(huesIn(patchOnBackdrop({30, 90, 168, 255})) == parseHues("Blue"));
}

TEST_CASE("tinted greys, clear pixels and specks have no hue", "[suite]") {
  CHECK(huesIn(patchOnBackdrop({200, 185, 165, 255})).none());
  CHECK(huesIn(patchOnBackdrop({255, 0, 0, 0})).none());
  CHECK(huesIn(patchOnBackdrop({255, 0, 0, 255}, {}, 1)).none());
}

TEST_CASE("a coloured background does not count, nor does its fringe, nor does it hide its own hue", "[suite]") {
  Image image = patchOnBackdrop({0, 133, 43, 255}, {255, 0, 0, 255});
  for (int x = 4; x < 16; ++x) image.at(x, 4) = {170, 50, 50, 255};
  for (int x = 0; x < 20; ++x) image.at(x, 18) = {0, 0, 255, 255};
  CHECK(huesIn(image) == parseHues("green"));
  CHECK(huesIn(patchOnBackdrop({255, 0, 0, 255}, {255, 0, 0, 255})) == parseHues("red"));
}

TEST_CASE("a rule names each colour that is wrong, and ignores those it does not list", "[suite]") {
  const suite::HueRule rule{parseHues("green, yellow"), parseHues("red")};
  CHECK(rule.faults(parseHues("green,yellow,blue")).empty());
  CHECK(rule.faults(parseHues("red,yellow")) == "red is drawn but should be hidden; green is not drawn");
  CHECK_THROWS_WITH(parseHues("grey"), containing("not 'grey'"));
}

TEST_CASE("a template is split as a shell would, and nothing is expanded", "[suite]") {
  CHECK(filled(R"(run  'a "b' "c \"d\" \e" f\ g '' $HOME;* {{x}} \
               {input})",
               jobFor("3001")) == Words{"run", "a \"b", R"(c "d" \e)", "f g", "", "$HOME;*", "{x}", "3001"});
}

TEST_CASE("a placeholder's value stays within its word", "[suite]") {
  ManifestJob job = jobFor("it's a {width}");
  job.options.render.width = 64;
  job.options.render.view = View{-10.5, 0};
  job.options.render.camera = Camera{{1, 2, -3}, {0, 0, -1e-9}};
  job.settings = {{"color", "dark red"}, {"ortho", "true"}};
  CHECK(filled("-i={input} {width}x{height} {lat},{lon} {options} {library} {output}", job) ==
        Words{"-i=it's a {width}", "64x512", "-10.5,0", "--color=dark red", "--ortho=true", "/parts", "/out/0.png"});
  CHECK(filled("{camera} {input}", job) == Words{"1", "2", "-3", "0", "0", "0", "0", "-1", "0", "it's a {width}"});
}

TEST_CASE("a faulty template is refused before anything runs", "[suite]") {
  CHECK_THROWS_WITH(filled("run '{input}", {}), containing("is not closed"));
  CHECK_THROWS_WITH(filled("run {input", {}), containing("is not closed"));
  CHECK_THROWS_WITH(filled("run {input} {out}", {}), containing("no placeholder {out}"));
  CHECK_THROWS_WITH(filled("", {}), containing("must hold {input}"));
  CHECK_THROWS_WITH(suite::CommandTemplate("run {input} {library}", ""), containing("needs --library"));
}

}  // namespace brickshot::test
