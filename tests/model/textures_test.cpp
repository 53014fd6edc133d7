#include <cstdlib>

#include "helpers/board.hpp"
#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"

namespace brickshot::test {
namespace {

constexpr Rgba kMagenta{255, 0, 255, 255};

/// The upper half of the image covers the board.
std::string planar(const std::string& verb, const std::string& image = "stripes.png") {
  return "0 !TEXMAP " + verb + " PLANAR 0 0 0 40 0 0 0 20 0 " + image + '\n';
}

std::string wholeBoard() {
  return "4 16 0 0 0 0 10 0 40 10 0 40 0 0\n";
}

}  // namespace

TEST_CASE("each method maps the image as other renderers do", "[model]") {
  const auto mapped = [](const std::string& map) { return "0 !TEXMAP NEXT " + map + " stripes.png\n" + wholeBoard(); };
  checkBoards({
      {"planar", mapped("PLANAR 0 0 0 40 0 0 0 20 0"), "RGBY"},
      {"planar, from the right", mapped("PLANAR 40 0 9 0 0 9 40 20 9"), "YBGR"},
      {"planar, lower half", mapped("PLANAR 0 -10 0 40 -10 0 0 10 0"), "CCCC"},
      {"outside the image", mapped("PLANAR 10 -10 0 30 -10 0 10 10 0"), "WCCW"},
      {"cylindrical", mapped("CYLINDRICAL 20 20 10 20 0 10 20 20 0 160"), "RGBY"},
      {"cylindrical, narrow", mapped("CYLINDRICAL 20 20 10 20 0 10 20 20 0 72"), "WRYW"},
      {"cylindrical, lower half", mapped("CYLINDRICAL 20 10 10 20 -10 10 20 10 0 160"), "CCCC"},
      {"cylindrical, across the seam", mapped("CYLINDRICAL 20 20 20 20 0 20 20 20 30 360"), "YYRR"},
      {"spherical", mapped("SPHERICAL 20 15 10 20 15 0 30 15 10 160 140"), "RGBY"},
      {"spherical, lower half", mapped("SPHERICAL 20 -5 10 20 -5 0 30 -5 10 160 140"), "CCCC"},
      {"points in a line", mapped("PLANAR 0 0 0 40 0 0 20 0 0"), "WWWW", "case.ldr:1: warning: skipped a texture"},
      {"no angle", mapped("CYLINDRICAL 20 20 10 20 0 10 20 20 0 1e-300"), "WWWW", "an angle of 0"},
      {"unknown method", mapped("CONICAL 0 0 0"), "WWWW", "unreadable !TEXMAP"},
  });
}

TEST_CASE("a texture covers the lines of its scope", "[model]") {
  const std::string start = planar("START");
  const std::string end = "0 !TEXMAP END\n";
  const auto face = [](int cell) { return front(cell, "16"); };
  const std::string choice = face(0) + "0 !: " + face(1) + "0 !TEXMAP FALLBACK\n" + face(2) + end + face(3);
  const std::string magenta = dataBlock("m.png", plainPng(kMagenta));
  checkBoards({
      {"START to END", face(0) + start + face(1) + put(2, "16") + end + face(3), "WGBW"},
      {"NEXT", planar("NEXT") + "\n" + face(0) + face(1), "RW.."},
      {"NEXT before a comment", planar("NEXT") + "0 // void\n" + face(0), "W..."},
      {"STEP ends it", start + face(0) + "0 STEP\n" + face(1), "RW.."},
      {"FALLBACK is skipped", start + choice, "RG.W"},
      {"FALLBACK stands in", planar("START", "absent.png") + choice, "W.WW",
       "case.ldr:1: warning: cannot find the texture 'absent.png'"},
      {"a prefix outside any texture", face(0) + "0 !: " + face(1), "W..."},
      {"nested", start + face(0) + planar("START", "m.png") + face(1) + end + face(2) + end + face(3) + magenta,
       "RMBW"},
      {"inherited in the declaring file's space",
       "0 FILE m\n" + start + put(1, "16", "a") + "0 FILE a\n" + face(0) + end + face(1) + planar("NEXT", "m.png") +
           face(2) + magenta,
       ".GBM"},
      {"it moves and ends with its file",
       "0 FILE m\n" + put(2, "16", "a") + face(0) + "0 FILE a\n" + start + face(0) + face(1), "W.RG"},
      {"on a stud",
       "0 FILE m\n" + start + put(1, "16", "stud9.dat") + end + put(2, "16", "stud9.dat") +
           "0 FILE stud9.dat\n0 !LDRAW_ORG Primitive\n" + face(0),
       ".GW."},
      {"in a library part", put(1, "1", "printed.dat") + putMirrored(2, "1", "printed.dat"), ".RR."},
      {"BFC works inside",
       "0 BFC CERTIFY\n" + start + face(0) + back(1, "16") +
           "0 !: 0 BFC INVERTNEXT\n0 !: " + putTurned(2, "16", "face.dat") + "0 BFC CW\n" + back(3, "16"),
       "R.BY"},
      {"lines keep their colour", start + "2 1 0 5.5 0 10 5.5 0\n", "B..."},
  });
}

TEST_CASE("images come from !DATA blocks, and a bad one only warns", "[model]") {
  const std::string png = plainPng(kMagenta);
  const auto with = [](const std::string& name, const std::string& data, const char* color = "4") {
    return "0 FILE m\n" + planar("START", name) + "0 !: " + front(0, color) + "0 !TEXMAP FALLBACK\n" + front(1, "2") +
           data;
  };
  const std::string large = plainPng(kMagenta, 2049);
  checkBoards({
      {"before the library", with("Stripes.PNG", dataBlock("stripes.png", png)), "M..."},
      {"in a folder", with("a.png", dataBlock("textures\\a.png", png)), "M..."},
      {"quoted", with("\"a \\\"b.png\" GLOSSMAP g.png", dataBlock("a \"b.png", png)), "M..."},
      {"spaces without quotes", with("a b.png GLOSSMAP g.png", dataBlock("a b.png", png)), "M..."},
      {"clear texels show the part", with("a.png", dataBlock("a.png", plainPng({0, 0, 255, 0}))), "R..."},
      {"opaque texels on a clear part", with("a.png", dataBlock("a.png", png), "36"), "M..."},
      {"not base64", with("a.png", "0 !DATA a.png\n0 !: a*b\n"), ".G..", "not valid base64"},
      {"not a PNG", with("a.png", dataBlock("a.png", "GIF89a")), ".G..", "the texture 'a.png' is not a PNG image"},
      {"cut short", with("a.png", dataBlock("a.png", png.substr(0, 45))), ".G..", "'a.png' cannot be read"},
      {"large", with("a.png", dataBlock("a.png", large)), "M..."},
      {"large and cut short", with("a.png", dataBlock("a.png", large.substr(0, 99))), ".G..", "'a.png' cannot be read"},
  });
}

TEST_CASE("an image beside the model is looked for under textures first", "[model]") {
  const Scratch scratch;
  const auto path = scratch.write("m.ldr", planar("NEXT", "a.png") + front(0, "4"));
  scratch.write("A.png", plainPng({0, 0, 255, 255}));
  CHECK(cells(Model::fromFile(boardLibrary(), path)) == "B...");
  scratch.write("Textures/a.png", plainPng(kMagenta));
  CHECK(cells(Model::fromFile(boardLibrary(), path)) == "M...");
}

TEST_CASE("a fine pattern is filtered to its mean in linear light", "[model]") {
  Image checks(256, 256);
  for (int y = 0; y < 256; ++y) {
    for (int x = 0; x < 256; ++x) checks.at(x, y) = (x + y) % 2 == 0 ? Rgba{255, 255, 255, 255} : Rgba{0, 0, 0, 255};
  }
  const Model model = load(planar("NEXT", "a.png") + wholeBoard() + dataBlock("a.png", encodePng(checks)));
  const Image image = render(model, boardOptions()).image;
  for (int x = 0; x < image.width(); ++x) CHECK(std::abs(image.at(x, 5).g - 188) <= 2);
}

TEST_CASE("a texture stays on its surface in perspective", "[model]") {
  // A wall that recedes steeply, with each stripe 40 LDU of its depth.
  const Model model =
      load("0 !TEXMAP NEXT PLANAR 0 -10 0 0 -10 160 0 30 0 stripes.png\n4 16 0 -10 0 0 10 0 40 10 160 40 -10 160\n");
  RenderOptions options = boardOptions();
  options.width = options.height = 200;
  options.ortho = false;
  options.scale.reset();
  options.fov = 60;
  options.camera = Camera{{10, 0, -30}, {10, 0, 0}};
  const Rendering rendering = render(model, options);
  const Projection& view = rendering.projection;
  const auto colorAtDepth = [&](double z) {
    const double x = view.centerX + view.scale * view.distance * (z / 4 - 10) / (z + 30);
    return rendering.image.at(static_cast<int>(x), 100);
  };
  CHECK(colorAtDepth(30) == Rgba{255, 0, 0, 255});
  CHECK(colorAtDepth(55) == Rgba{0, 255, 0, 255});
  CHECK(colorAtDepth(100) == Rgba{0, 0, 255, 255});
}

}  // namespace brickshot::test
