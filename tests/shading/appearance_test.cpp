// Lines, light, smoothing and framing, each against what follows from the scene's figures.

#include <algorithm>
#include <cmath>

#include "helpers/catch.hpp"
#include "image/material.hpp"
#include "image/srgb.hpp"
#include "raster/scenery.hpp"

namespace brickshot::test {
namespace {

const std::string kBrick = "1 4 0 0 0 1 0 0 0 1 0 0 0 1 3001.dat\n";

std::string wallAt(double z, const std::string& color) {
  return drawingLine(4, color, {{-20, -20, z}, {-20, 20, z}, {20, 20, z}, {20, -20, z}});
}

std::array<int, 4> inkBox(const Image& image) {
  std::array<int, 4> box{image.width(), image.height(), 0, 0};
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      if (image.at(x, y).a != 0)
        box = {std::min(box[0], x), std::min(box[1], y), std::max(box[2], x + 1), std::max(box[3], y + 1)};
    }
  }
  return box;
}

dvec3 normalUnder(const Rendering& rendering, const dvec3& point) {
  const dvec3 at = onPicture(rendering.projection, point);
  const auto normal = rendering.normals[static_cast<int>(at.y) * rendering.image.width() + static_cast<int>(at.x)];
  return {normal[0], normal[1], normal[2]};
}

Rendering normalsFromFront(const std::string& text) {
  RenderOptions options;
  options.view = View{0, 0};
  options.ortho = true;
  options.normalBuffer = true;
  return render(modelOfText(text), options);
}

dvec3 onCylinder(double facet, double y) {
  return {20 * sinDegrees(22.5 * facet), y, -20 * cosDegrees(22.5 * facet)};
}

std::string cylinderSeam(int facet, int type = 5) {
  return drawingLine(
      type, "24", {onCylinder(facet, -10), onCylinder(facet, 10), onCylinder(facet - 1, 0), onCylinder(facet + 1, 0)});
}

std::string cylinderFacet(int facet) {
  return drawingLine(
      4, "4", {onCylinder(facet, -10), onCylinder(facet, 10), onCylinder(facet + 1, 10), onCylinder(facet + 1, -10)});
}

TEST_CASE("Unlit faces have their exact colour, for all 256 levels", "[shading]") {
  std::string text;
  for (int level = 0; level < 256; ++level) {
    const double x = level * 2;
    text += drawingLine(4, fmt::format("0x2{:06X}", level * 0x010101),
                        {{x, 0, 0}, {x, 8, 0}, {x + 2, 8, 0}, {x + 2, 0, 0}});
  }
  RenderOptions options = unlitOptions(512, 8);
  options.view = View{0, 0};
  options.ortho = true;
  options.scale = 1;
  const Image image = render(modelOfText(text), options).image;
  int wrong = 0;
  for (int level = 0; level < 256; ++level)
    wrong += image.at(level * 2, 4) == opaque(static_cast<unsigned>(level) * 0x010101) ? 0 : 1;
  CHECK(wrong == 0);
}

TEST_CASE("Samples are averaged in linear light", "[shading]") {
  RenderOptions options = unlitOptions(41, 41);
  options.view = View{0, 0};
  options.ortho = true;
  options.scale = 1;
  options.background = opaque(0);
  CHECK(render(modelOfText(wallAt(0, "0x2FFFFFF")), options).image.at(0, 20) == opaque(0xBCBCBC));
}

TEST_CASE("The default light tells a brick's three faces apart, and keeps the top true", "[shading]") {
  const Rendering rendering = render(modelOfText("1 0x2808080 0 0 0 1 0 0 0 1 0 0 0 1 3001.dat\n"));
  const int top = pixelUnder(rendering, {38, 0, -18}).g;
  const int front = pixelUnder(rendering, {0, 12, -20}).g;
  const int right = pixelUnder(rendering, {40, 12, 0}).g;
  CHECK(std::abs(top - 0x80) <= 6);
  CHECK(top - front >= 10);
  CHECK(front - right >= 10);
}

TEST_CASE("Of faces in one plane, the later in the file shows everywhere", "[shading]") {
  RenderOptions options = unlitOptions(200, 200);
  options.view = View{GENERATE(0.0, 33.0, -71.0), GENERATE(0.0, 58.0)};
  const Image image =
      render(modelOfText("3 0x2FF0000 -17 -11 0 3 19 0 18 -15 0\n" + wallAt(0, "0x20000FF")), options).image;
  CHECK(std::ranges::count_if(image.pixels(), [](Rgba pixel) { return pixel.r != 0; }) == 0);
}

TEST_CASE("A line shows whole on its face, and not at all through a thin wall", "[shading]") {
  RenderOptions options = unlitOptions(300, 300);
  options.view = View{GENERATE(0.0, 40.0, 75.0), GENERATE(0.0, 50.0)};
  options.ortho = GENERATE(false, true);
  options.lineWidth = 2;
  const std::string line = "2 0x2FF0000 -11 -7 0 12 9 0\n";
  const auto redOf = [&](const std::string& text) {
    const Image image = render(modelOfText(text), options).image;
    double sum = 0;
    for (const Rgba pixel : image.pixels()) sum += kLinearFromSrgb[pixel.r];
    return sum;
  };
  const Projection camera = render(modelOfText(wallAt(0, "0")), options).projection;
  const double length = glm::distance(dvec2(onPicture(camera, {-11, -7, 0})), dvec2(onPicture(camera, {12, 9, 0})));
  CHECK(redOf(wallAt(0, "0x2000000") + line) == Approx(2 * length + 3.14).epsilon(0.03));
  CHECK(redOf(wallAt(-0.25, "0x2000000") + line) == 0);
}

TEST_CASE("A line's ink follows its width, below a pixel too", "[shading]") {
  RenderOptions options = unlitOptions(128, 128);
  options.lineWidth = GENERATE(0.25, 0.6, 1.0, 2.5);
  options.view = View{0, 0};
  options.ortho = true;
  options.scale = 1;
  const Image image = render(modelOfText("2 0 0 0 0 96 28 0\n"), options).image;
  double ink = 0;
  for (const Rgba pixel : image.pixels()) ink += pixel.a / 255.0;
  CHECK(ink == Approx(100 * *options.lineWidth).epsilon(0.04));
}

TEST_CASE("Without anti-aliasing, a line between two rows of pixels fills one of them", "[shading]") {
  RenderOptions options = unlitOptions(32, 32);
  options.samples = 1;
  options.view = View{0, 0};
  options.ortho = true;
  const Image image = render(modelOfText("2 0 0 0 0 20 0 0\n"), options).image;
  CHECK(image.at(16, 15).a == 0);
  CHECK(image.at(16, 16).a == 255);
}

TEST_CASE("A correctly wound part shows no back face on its outline", "[shading]") {
  RenderOptions options = unlitOptions(96, 96);
  options.mode = Mode::Bfc;
  options.edges = Edges::Off;
  options.view = View{35, 40};
  const Image image = render(modelOfText("1 4 0 0 0 1 0 0 0 1 0 0 0 1 41539.dat\n"), options).image;
  CHECK(std::ranges::count_if(image.pixels(), [](Rgba pixel) { return pixel.r != 0; }) == 0);
}

TEST_CASE("A fine curve stays plain where it meets polygons that were drawn for that", "[shading]") {
  const std::string tube = "1 4 0 0 0 20 0 0 0 10 0 0 0 20 4-4cyli.dat\n1 4 0 10 0 20 0 0 0 1 0 0 0 20 4-4disc.dat\n";
  const std::string tabOnOneSide = drawingLine(3, "4", {{20, 0, 0}, {18.478, 0, 7.654}, {20, -9, 0}});
  const std::string finAtOneCorner = drawingLine(3, "4", {{20, 0, 0}, {20, 10, 0}, {30, 0, 0}});
  const auto changes = [](const std::string& text) {
    const Library library({sourcePath("scenes/ldraw")});
    const auto picture = [&](Curves curves) {
      LoadOptions options;
      options.curves = curves;
      return render(Model::fromMemory(library, text, "tube", options)).image;
    };
    return picture(Curves::Fine) != picture(Curves::Normal);
  };
  CHECK(changes(tube));
  CHECK(changes(tube + finAtOneCorner));
  CHECK_FALSE(changes(tube + tabOnOneSide));
  CHECK_FALSE(changes(tube + "0 STEP\n" + tabOnOneSide));

  SECTION("and where the search for slits would be as large as a model cares to make it") {
    const std::string ownFineVersions = "0 FILE 48/4-4cyli.dat\n" + kBrick + "0 FILE 48/4-4disc.dat\n" + kBrick;
    CHECK_FALSE(changes("0 FILE tube\n" + tube + ownFineVersions));
    const auto studs = [](int count) {
      std::string text;
      for (int stud = 0; stud < count; ++stud) text += "1 4 0 0 0 1 0 0 0 1 0 0 0 1 stud.dat\n";
      return text + "1 4 0 4 0 7 0 0 0 1 0 0 0 7 4-4edge.dat\n";
    };
    CHECK(changes(studs(2)));
    CHECK_FALSE(changes(studs(16000)));
  }
}

TEST_CASE("An optional line shows when its control points lie on one side of it, as the eye sees them", "[shading]") {
  Dice dice(7);
  int shown = 0;
  for (int round = 0; round < 100; ++round) {
    const dvec3 eye = dice.point(30) + dvec3(0, 0, -60);
    const dvec3 from = dice.point(10);
    const dvec3 to = -from;
    // Many lie behind the eye.
    const std::array<dvec3, 2> controls{dice.point(200), dice.point(200)};
    const dvec3 plane = glm::cross(from - eye, to - eye);
    const bool sameSide = glm::dot(plane, controls[0] - eye) * glm::dot(plane, controls[1] - eye) > 0;
    RenderOptions options = unlitOptions(32, 32);
    options.camera = cameraAt(eye, dvec3(0));
    const Rendering rendering = render(modelOfText(drawingLine(5, "0", {from, to, controls[0], controls[1]})), options);
    CHECK((rendering.image.at(16, 16).a != 0) == sameSide);
    shown += sameSide ? 1 : 0;
  }
  CHECK(shown > 30);
  CHECK(shown < 70);
}

TEST_CASE("Normals are smooth across optional lines, and crisp at edge lines", "[shading]") {
  const std::string facets = cylinderFacet(-1) + cylinderFacet(0);
  const dvec3 besideSeam{0.1, 0, -20};
  CHECK(normalUnder(normalsFromFront(facets + cylinderSeam(0)), besideSeam).x == Approx(0).margin(0.01));
  CHECK(normalUnder(normalsFromFront(facets), besideSeam).x == Approx(sinDegrees(11.25)).margin(0.01));
  CHECK(normalUnder(normalsFromFront(facets + cylinderSeam(0) + cylinderSeam(0, 2)), besideSeam).x ==
        Approx(sinDegrees(11.25)).margin(0.01));
}

TEST_CASE("A wide flat face stays flat beside a curve", "[shading]") {
  const std::string flat =
      drawingLine(4, "4", {{-90, -10, -20}, {-90, 10, -20}, onCylinder(0, 10), onCylinder(0, -10)});
  CHECK(normalUnder(normalsFromFront(flat + cylinderFacet(0) + cylinderSeam(0)), {-3, 0, -20}).x ==
        Approx(0).margin(0.005));
}

TEST_CASE("A printed facet is shaded like a plain one", "[shading]") {
  const auto within = [](double across, double y) { return glm::mix(onCylinder(0, y), onCylinder(1, y), across); };
  std::string printed;
  // The print's corners cut the seams, so that no polygon has a whole seam for its side.
  for (int column = 0; column < 4; ++column) {
    for (const double y : {-10.0, 0.0}) {
      printed += drawingLine(4, column % 2 == 0 ? "4" : "0",
                             {within(column / 4.0, y), within(column / 4.0, y + 10), within((column + 1) / 4.0, y + 10),
                              within((column + 1) / 4.0, y)});
    }
  }
  const std::string around = cylinderFacet(-1) + cylinderFacet(1) + cylinderSeam(0) + cylinderSeam(1);
  const Rendering plain = normalsFromFront(around + cylinderFacet(0));
  const Rendering cut = normalsFromFront(around + printed);
  for (const double across : {0.1, 0.4, 0.9})
    CHECK(normalUnder(cut, within(across, 3)).x == Approx(normalUnder(plain, within(across, 3)).x).margin(0.01));
}

TEST_CASE("A fitted object touches two opposite margins, and is centred between the others", "[shading]") {
  RenderOptions options = unlitOptions(GENERATE(120, 400), 200);
  options.ortho = GENERATE(false, true);
  options.edges = Edges::Off;
  options.margin = 10;
  const auto [left, top, right, bottom] = inkBox(render(modelOfText(kBrick), options).image);
  CHECK(std::abs(std::min(left, top) - 10) <= 1);
  CHECK(std::abs(left + right - options.width) <= 2);
  CHECK(std::abs(top + bottom - options.height) <= 2);
}

TEST_CASE("Scale sets pixels per LDU, and cropping keeps the projection true", "[shading]") {
  RenderOptions options = unlitOptions(400, 400);
  options.view = View{0, 0};
  options.ortho = true;
  options.edges = Edges::Off;
  options.scale = 2;
  options.crop = true;
  options.idBuffer = true;
  const Rendering rendering = render(modelOfText(kBrick), options);
  CHECK(rendering.image.width() == 160);
  CHECK(rendering.image.height() == 56);
  CHECK(onPicture(rendering.projection, {-40, 24, 0}).x == Approx(0).margin(0.01));
  REQUIRE(rendering.instances.size() == 1);
  CHECK(rendering.instances[0].part == "3001.dat");
  CHECK(rendering.instances[0].box == std::array{0, 0, 160, 56});
}

TEST_CASE("Ambient occlusion darkens a corner and leaves an open face alone", "[shading]") {
  const Model corner =
      modelOfText(wallAt(20, "0x2C0C0C0") +
                  drawingLine(4, "0x2C0C0C0", {{-20, 20, 20}, {20, 20, 20}, {20, 20, -200}, {-20, 20, -200}}));
  RenderOptions options;
  options.width = options.height = 160;
  const Rendering plain = render(corner, options);
  options.ambientOcclusion = true;
  const Rendering occluded = render(corner, options);
  CHECK(pixelUnder(occluded, {0, 20, -180}).g >= pixelUnder(plain, {0, 20, -180}).g - 2);
  CHECK(pixelUnder(occluded, {0, 20, 16}).g < pixelUnder(plain, {0, 20, 16}).g - 15);
}

TEST_CASE("The shadow is black in the alpha channel, ends inside the picture, and is not seen from below",
          "[shading]") {
  RenderOptions options;
  options.width = options.height = 128;
  options.shadow = true;
  const Rendering above = render(modelOfText(kBrick), options);
  const Rgba beside = pixelUnder(above, {0, 24, -24});
  CHECK((beside.a > 20 && beside.a < 200 && beside.r == 0));
  CHECK(inkBox(above.image)[0] > 0);
  CHECK(inkBox(above.image)[2] < 128);
  options.view = View{-30, 45};
  const Image below = render(modelOfText(kBrick), options).image;
  options.shadow = false;
  CHECK((below == render(modelOfText(kBrick), options).image));
}

TEST_CASE("Options out of range are refused by name", "[shading]") {
  const auto refusal = [](const auto& change) -> std::string {
    RenderOptions options;
    change(options);
    try {
      render(modelOfText(kBrick), options);
    } catch (const Error& error) {
      return error.what();
    }
    return "accepted";
  };
  CHECK_THAT(refusal([](RenderOptions& o) { o.width = 0; }), containing("width"));
  CHECK_THAT(refusal([](RenderOptions& o) { o.width = o.height = 20000; }), containing("the option 'max-pixels'"));
  CHECK_THAT(refusal([](RenderOptions& o) { o.fov = std::nan(""); }), containing("field of view"));
  CHECK_THAT(refusal([](RenderOptions& o) { o.margin = 256; }), containing("margin"));
  CHECK_THAT(refusal([](RenderOptions& o) { o.camera = Camera{}; }), containing("same point"));
  CHECK_THAT(refusal([](RenderOptions& o) { o.color = "plaid"; }), containing("plaid"));
  CHECK_THAT(refusal([](RenderOptions& o) { o.step = 2; }), containing("no step 2"));
  CHECK_THAT(refusal([](RenderOptions& o) { o.cancelled = [] { return true; }; }), containing("cancelled"));
}

}  // namespace
}  // namespace brickshot::test
