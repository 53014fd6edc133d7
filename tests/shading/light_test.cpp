// What rays do for the studio, ambient occlusion and the ground shadow.

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "helpers/catch.hpp"
#include "image/srgb.hpp"
#include "raster/scenery.hpp"

namespace brickshot::test {
namespace {

PictureOptions studioOptions(int side) {
  PictureOptions options;
  setLook(options, Look::Studio);
  options.render.width = options.render.height = side;
  return options;
}

/// A closed box with outward faces, for a file that is certified.
std::string solidBox(const std::string& color, const dvec3& low, const dvec3& high) {
  std::string text;
  for (int axis = 0; axis < 3; ++axis) {
    dvec3 first(0);
    dvec3 second(0);
    first[(axis + 1) % 3] = (high - low)[(axis + 1) % 3];
    second[(axis + 2) % 3] = (high - low)[(axis + 2) % 3];
    text += drawingLine(4, color, {low, low + second, low + first + second, low + first});
    text += drawingLine(4, color, {high, high - first, high - first - second, high - second});
  }
  return text;
}

Model solids(const std::string& boxes) {
  return modelOfText("0 BFC CERTIFY CCW\n" + boxes);
}

/// Its top lies at y = 0.
std::string slab(const std::string& color = "0x2B0B0B0") {
  return solidBox(color, {-60, 0, -60}, {60, 4, 60});
}

std::string block(const std::string& color) {
  return solidBox(color, {-10, -30, -10}, {10, 0, 10});
}

Rendering fromAbove(const Model& model, RenderOptions options) {
  options.view = View{90, 0};
  options.ortho = true;
  options.shadow = false;
  return render(model, options);
}

}  // namespace

TEST_CASE("the studio keeps the hue of a table's colour, and about its value on top", "[shading]") {
  const Rgba color = GENERATE(opaque(0xC91A09), opaque(0x0055BF), opaque(0x237841), opaque(0xA0A5A9));
  const Model model = solids(slab(fmt::format("0x2{:02X}{:02X}{:02X}", color.r, color.g, color.b)));
  const Rgba top = pixelUnder(render(model, studioOptions(48).render), {-30, 0, -30});
  const auto linear = [](Rgba c) { return vec3(kLinearFromSrgb[c.r], kLinearFromSrgb[c.g], kLinearFromSrgb[c.b]); };
  CHECK(glm::dot(glm::normalize(linear(top)), glm::normalize(linear(color))) > 0.985F);
  CHECK(std::abs(std::max({top.r, top.g, top.b}) - std::max({color.r, color.g, color.b})) < 20);
}

TEST_CASE("a cast shadow follows the light and is soft", "[shading]") {
  RenderOptions options = studioOptions(128).render;
  const double side = GENERATE(1, -1);
  options.light = Vector3{side, 0, 1};
  const Rendering drawn = fromAbove(solids(slab() + block("0x2B0B0B0")), options);
  const int lit = pixelUnder(drawn, {25 * side, 0, 0}).g;
  const int shaded = pixelUnder(drawn, {-20 * side, 0, 0}).g;
  const int between = pixelUnder(drawn, {-40 * side, 0, 0}).g;
  CHECK(shaded < lit - 30);
  CHECK((between > shaded + 8 && between < lit - 8));
}

TEST_CASE("the ground shadow follows the light in any look", "[shading]") {
  RenderOptions options = studioOptions(96).render;
  options.look = GENERATE(Look::Classic, Look::Studio);
  options.view = View{60, 0};
  options.scale = 1;
  const double side = GENERATE(1, -1);
  options.light = Vector3{side, 0.5, 0.8};
  const Rendering drawn = render(solids(block("4")), options);
  CHECK(pixelUnder(drawn, {-15 * side, 0, 0}).a > pixelUnder(drawn, {15 * side, 0, 0}).a + 30);
}

TEST_CASE("clear parts cast shadows and occlusion, which the studio tints", "[shading]") {
  const Model clear = solids(block("0x3FF0000"));
  RenderOptions options = studioOptions(96).render;
  options.view = View{60, 0};
  options.scale = 1;
  options.light = Vector3{-1, 0.5, 0.8};
  options.background = opaque(0xFFFFFF);
  const Rgba tinted = pixelUnder(render(clear, options), {16, 0, 0});
  CHECK(tinted.r > tinted.g + 20);
  options.look = Look::Classic;
  const Rgba grey = pixelUnder(render(clear, options), {16, 0, 0});
  CHECK((grey.r == grey.g && grey.r < 235));

  const Rendering onSlab = fromAbove(solids(slab() + block("0x3FF0000")), options);
  CHECK(pixelUnder(onSlab, {13, 0, 0}).g < pixelUnder(onSlab, {40, 0, 40}).g - 15);
}

TEST_CASE("a clear part darkens with depth", "[shading]") {
  const Model model =
      solids(solidBox("0x36080FF", {-40, -2, -20}, {-4, 0, 20}) + solidBox("0x36080FF", {4, -30, -20}, {40, 0, 20}));
  RenderOptions options = studioOptions(64).render;
  options.background = opaque(0xFFFFFF);
  const Rendering drawn = fromAbove(model, options);
  const Rgba thin = pixelUnder(drawn, {-22, 0, 0});
  CHECK(thin.b > thin.r + 20);
  CHECK(pixelUnder(drawn, {22, 0, 0}).r < thin.r - 15);
}

TEST_CASE("a lit part bounces its colour onto its neighbour", "[shading]") {
  RenderOptions options = studioOptions(96).render;
  options.light = Vector3{1, 0, 1};
  const Rendering drawn = fromAbove(solids(slab() + block("0x2FF0000")), options);
  const Rgba near = pixelUnder(drawn, {13, 0, 0});
  const Rgba far = pixelUnder(drawn, {50, 0, 50});
  CHECK(near.r - near.g > far.r - far.g + 12);
}

TEST_CASE("occlusion falls off evenly from a wall, without grain or steps along it", "[shading]") {
  RenderOptions options = studioOptions(128).render;
  options.look = GENERATE(Look::Classic, Look::Studio);
  // From below, so that there is only the ambient light.
  options.light = Vector3{0, 0, -1};
  options.scale = 2;
  const Model model = solids(solidBox("0x2B0B0B0", {-200, 0, -200}, {200, 4, 200}) +
                             solidBox("0x2202020", {-200, -16, -200}, {-24, 0, 200}));
  const Image image = fromAbove(model, options).image;
  CHECK(image.at(22, 64).g < image.at(120, 64).g - 10);
  int mostAlong = 0;
  int mostBack = 0;
  for (int y = 8; y < 120; ++y) {
    for (int x = 22; x < 120; ++x) {
      mostAlong = std::max(mostAlong, std::abs(image.at(x, y).g - image.at(x, 64).g));
      mostBack = std::max(mostBack, image.at(x, y).g - image.at(x + 1, y).g);
    }
  }
  CHECK(mostAlong <= 1);
  CHECK(mostBack <= 1);
}

TEST_CASE("a seam parts two bricks of one colour, and an edge is rounded", "[shading]") {
  RenderOptions options = studioOptions(128).render;
  options.view = View{0, 0};
  options.ortho = true;
  options.scale = 6;
  const Rendering two = render(modelOfText("1 15 -10 0 0 1 0 0 0 1 0 0 0 1 3024.dat\n"
                                           "1 15 10 0 0 1 0 0 0 1 0 0 0 1 3024.dat\n"),
                               options);
  const Rendering one = render(modelOfText("1 15 0 0 0 1 0 0 0 1 0 0 0 1 3023.dat\n"), options);
  const int face = pixelUnder(one, {4, 4, -10}).g;
  const int middle = pixelUnder(one, {0.05, 4, -10}).g;
  CHECK(std::abs(pixelUnder(one, {0.8, 4, -10}).g - middle) <= 3);
  CHECK(std::abs(pixelUnder(two, {4, 4, -10}).g - face) <= 1);
  CHECK(pixelUnder(two, {0.05, 4, -10}).g < middle - 40);
  // The lower edge turns away from the key.
  CHECK(pixelUnder(one, {4, 7.8, -10}).g < face - 8);
}

TEST_CASE("the studio draws odd scenes and sizes", "[shading]") {
  const std::string text = GENERATE(as<std::string>(), "1 4 0 0 0 1 0 0 0 0 0 0 0 1 3001.dat\n",
                                    "1 4 1e7 0 -1e7 -1 0 0 0 1 0 0 0 1 3001.dat\n", "3 4 0 0 0 9 0 0 0 -9 0\n",
                                    "1 4 0 0 0 1e-4 0 0 0 1e-4 0 0 0 1e-4 3001.dat\n");
  RenderOptions options = studioOptions(24).render;
  const Model model = modelOfText(text);
  const Image image = render(model, options).image;
  CHECK(std::ranges::count_if(image.pixels(), [](Rgba p) { return p.a == 255 && p.r > 100 && p.g < 100; }) > 20);
  options.width = 1;
  options.height = 3;
  options.samples = 1;
  options.margin = 0;
  CHECK(render(model, options).image.height() == 3);
}

TEST_CASE("other modes are not lit by the studio", "[shading]") {
  RenderOptions options = unlitOptions(32, 32);
  const Model model = solids(block("4"));
  const Image classic = render(model, options).image;
  options.look = Look::Studio;
  CHECK((render(model, options).image == classic));
}

}  // namespace brickshot::test
