#include <fmt/format.h>

#include <array>
#include <set>

#include "helpers/board.hpp"
#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"
#include "library/color_catalogs.hpp"

namespace brickshot::test {
namespace {

std::string studioFile(const std::string& model, const std::string& twin, const std::string& parts,
                       std::vector<ZipMember> others = {}) {
  others.push_back({"model.ldr", model});
  others.push_back({"model2.ldr", "0 FILE m.io\n" + twin + "0 NOFILE\n" + parts});
  return buildZip(others);
}

/// Red and green above, blue and yellow below.
std::string quartersImage() {
  constexpr std::array<Rgba, 4> kQuarters{{{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}, {255, 255, 0, 255}}};
  Image image(32, 32);
  for (int y = 0; y < 32; ++y) {
    for (int x = 0; x < 32; ++x) image.at(x, y) = kQuarters.at(y / 16 * 2 + x / 16);
  }
  return base64(encodePng(image));
}

/// A print from the front, whose box is this wide about x. The corners are measured from there, at y = 5.
std::string thrown(int x, int width, std::string_view corners, const std::string& image = quartersImage()) {
  return fmt::format("0 PE_TEX_INFO {} 5 0 {} 0 0 0 0 -10 0 2 0 {} {}\n", x, width, corners, image);
}

}  // namespace

TEST_CASE("a Studio archive's parts are found through their twins in model2.ldr", "[ldraw][studio]") {
  const std::string part = "0 FILE 9.dat\n" + front(0, "-1");
  const std::string shifted = "0 FILE tile.dat\n" + front(1, "-1");
  checkBoards({
      {"by a number", studioFile(put(0, "4", "9.dat"), put(0, "5", "9.dat"), part), "R..."},
      {"renamed", studioFile(put(0, "4", "bl_9.dat"), put(0, "5", "9.dat"), part), "R..."},
      {"one name with two twins",
       studioFile(put(0, "4", "x.dat") + put(1, "4", "x.dat"), put(0, "5", "9.dat") + put(1, "5", "8.dat"),
                  part + "0 FILE 8.dat\n" + front(0, "7")),
       "RB.."},
      {"in a submodel",
       studioFile("0 FILE m\n" + put(1, "2", "Sub") + "0 FILE Sub\n" + put(1, "16", "x.dat"), put(1, "6", "sub"),
                  "0 FILE Sub\n" + put(1, "-1", "9.dat") + part),
       "..G."},
      {"in a custom part",
       studioFile(put(0, "4", "c.dat"), put(0, "5", "c.dat"), "0 FILE c.dat\n" + put(1, "-1", "9.dat") + part,
                  {{"CustomParts/c.dat", put(1, "16", "bl_9.dat")}}),
       ".R.."},
      {"where the library's lies otherwise", studioFile(put(0, "4"), put(0, "5"), shifted), ".R.."},
      {"where the library's has other colours",
       studioFile(put(0, "4"), put(0, "5"), "0 FILE tile.dat\n" + front(0, "3")), "Y..."},
      {"the library's, with its BFC, where they agree",
       studioFile(put(0, "4") + putTurned(1, "4", "tile.dat"), put(0, "5", "9.dat") + putTurned(1, "5", "9.dat"), part),
       "R..."},
      {"the library's where the archive lacks it", studioFile(put(0, "4"), put(0, "5"), ""), "R..."},
      {"with the library's primitives",
       studioFile(put(0, "4", "9.dat"), put(0, "5", "9.dat"), "0 FILE 9.dat\n" + put(2, "-1", "face.dat")), "..R."},
      {"with the archive's primitives first",
       studioFile(put(0, "4", "9.dat"), put(0, "5", "9.dat"),
                  "0 FILE 9.dat\n" + put(2, "-1", "face.dat") + "0 FILE face.dat\n" + front(1, "-1")),
       "...R"},
      {"with a primitive that is embedded under its name in 48/",
       studioFile(put(0, "4", "9.dat"), put(0, "5", "9.dat"),
                  "0 FILE 9.dat\n" + put(2, "-1", "face.dat") + "0 FILE 48/face.dat\n0 Name:  48\\face.dat\n" +
                      front(1, "-1")),
       "...R"},
      {"with a primitive of 48/ that is embedded under its bare name",
       studioFile(put(0, "4", "9.dat"), put(0, "5", "9.dat"),
                  "0 FILE 9.dat\n" + put(2, "-1", "48/ring.dat") + "0 FILE ring.dat\n" + front(1, "-1")),
       "...R"},
      {"a custom part as Studio rewrites it",
       studioFile(put(0, "4", "c.dat"), put(0, "5", "c.dat"), "",
                  {{"CustomParts/c.dat", "0 FILE c.dat\r\n0 BFC INVERTNEXT\r\n" + put(0, "16", "face.dat") +
                                             back(1, "2") + "5 24 0 0 0 0 10 0\r\n"}}),
       "RG.."},
      {"a custom part that keeps its BFC",
       studioFile(put(0, "4", "c.dat"), put(0, "5", "c.dat"), "",
                  {{"CustomParts/c.dat", "\uFEFF0 BFC CERTIFY CCW\n" + front(0, "16") + "0 BFC INVERTNEXT\n" +
                                             put(1, "16", "face.dat") + back(2, "16")}}),
       "R..."},
      {"a custom part's primitives stay out of the library's parts",
       studioFile(put(0, "4") + put(2, "2", "c.dat"), put(0, "5") + put(2, "6", "c.dat"), "",
                  {{"CustomParts/c.dat", put(0, "16", "face.dat")}, {"CustomParts/p/face.dat", front(1, "16")}}),
       "R..G"},
      {"INVERTNEXT certifies nothing",
       studioFile(put(0, "4", "9.dat"), put(0, "5", "9.dat"),
                  "0 FILE 9.dat\n0 BFC INVERTNEXT\n" + put(0, "-1", "face.dat") + back(1, "-1")),
       "RR.."},
      {"an unknown colour", studioFile(put(0, "100006"), put(0, "6"), ""), "G..."},
      {"lines that do not pair up", studioFile(put(0, "4") + put(1, "2", "9.dat"), put(0, "5"), part), "RG..",
       "do not pair up in 1 of their lines"},
      {"a cycle", studioFile(put(0, "4"), put(0, "5"), "0 FILE tile.dat\n" + front(0, "-1") + put(1, "-1")), "R...",
       "cycle", false},
  });
}

TEST_CASE("what the author hid in Studio is hidden", "[ldraw][studio]") {
  const auto flagged = [](const std::string& start, const std::string& line) { return start + line.substr(3); };
  const std::string model = "0 FILE m\n" + put(0, "4") + put(1, "2", "x.dat") + put(2, "1", "Sub") + "0 FILE Sub\n" +
                            put(0, "4") + put(1, "4");
  const auto archive = [&](const std::string& name, const std::string& flags) {
    return studioFile(model, put(0, "5") + put(1, "6", "9.dat") + put(2, "7", "Sub"),
                      "0 FILE Sub\n" + put(0, "5") + put(1, "5") + "0 FILE 9.dat\n" + front(0, "-1"), {{name, flags}});
  };
  // A T for each of the five lines that is hidden.
  const auto hiding = [&](std::string_view which, const std::string& start = "11 4 77") {
    const std::array lines{put(0, "4"), put(1, "2", "x.dat"), put(2, "1", "Sub"), put(0, "4"), put(1, "4")};
    std::string text = "0 FILE m\r\n";
    for (std::size_t index = 0; index < lines.size(); ++index)
      text += flagged(start + (which[index] == 'T' ? " True 0" : " False 0"), lines.at(index));
    return text;
  };
  checkBoards({
      {"nothing", archive("modelv2.ldr", hiding(".....")), "RGRR"},
      {"a part", archive("modelv2.ldr", hiding(".T...")), "R.RR"},
      {"a submodel", archive("modelv2.ldr", hiding("..T..")), "RG.."},
      {"one of two equal lines", archive("modelv2.ldr", hiding("...T.")), "RG.R"},
      {"in the older form", archive("modelv1.ldr", hiding("T....", "10 4")), ".GRR"},
      {"the flags of another model", archive("modelv2.ldr", flagged("11 4 1 True 0", put(3, "4")) + hiding("T....")),
       "RGRR"},
      {"too few flags", archive("modelv2.ldr", flagged("11 4 1 True 0", put(0, "4"))), "RGRR"},
  });
  LoadOptions options;
  options.showHidden = true;
  const Model shown = load(archive("modelv2.ldr", hiding(".TT.T")), options);
  CHECK(cells(shown) == "RGRR");
  CHECK(messages(shown).empty());
}

TEST_CASE("a bare name finds a 48-sided primitive, as in Studio", "[ldraw][studio]") {
  const Scratch scratch;
  for (const ZipMember& file : boardLibraryFiles()) scratch.write(file.name, file.bytes);
  scratch.write("p/48/fine.dat", front(1, "16"));
  scratch.write("p/48/face.dat", front(3, "16"));
  scratch.write("parts/9.dat", front(0, "16") + put(0, "16", "fine.dat"));
  const auto drawn = [&](const std::string& text) {
    return cells(Model::fromMemory(Library({scratch.path()}), text, "m.dat"));
  };
  const std::string lines = put(0, "4", "face.dat") + put(0, "2", "fine.dat");
  CHECK(drawn("0 FILE m.dat\n0 Wheel\n0 BL_Item_No 1\n" + lines) == "RG..");
  CHECK(drawn("0 Wheel\n0 !LDRAW_ORG Unofficial_Part\n" + lines) == "R...");
  CHECK(drawn(put(0, "4", "9.dat")) == "R...");

  const auto embedding = [](const std::string& ownName) {
    return studioFile(put(0, "4", "8.dat"), put(0, "5", "8.dat"),
                      "0 FILE 8.dat\n" + put(0, "-1", "48/fine.dat") + "0 FILE fine.dat\n0 Name:  " + ownName + '\n' +
                          front(2, "-1"));
  };
  CHECK(drawn(embedding("48\\fine.dat")) == "..R.");
  CHECK(drawn(embedding("fine.dat")) == ".R..");
}

TEST_CASE("a part that is turned within the same bounds is not the library's", "[ldraw][studio]") {
  const std::string frame = "3 16 0 0 0 0 10 0 0 0 1\n3 16 40 0 0 40 10 0 40 0 1\n";
  const Scratch scratch;
  for (const ZipMember& file : boardLibraryFiles()) scratch.write(file.name, file.bytes);
  scratch.write("parts/9.dat", frame + front(0, "16"));
  std::string turned = frame + front(3, "16");
  for (std::size_t at = 0; (at = turned.find(" 16 ", at)) != std::string::npos;) turned.replace(at, 4, " -1 ");
  const std::string archive = studioFile(put(0, "4", "9.dat"), put(0, "5", "9.dat"), "0 FILE 9.dat\n" + turned);
  CHECK(cells(Model::fromMemory(Library({scratch.path()}), archive, "m.io")) == "...R");
}

TEST_CASE("the base part stands where Studio's textured version would", "[ldraw][studio]") {
  const auto lowCorner = [](const std::string& part) {
    return load("0 FILE a\n" + put(0, "4", part + "tex.dat") + "0 FILE " + part + ".dat\n" + front(0, "16"))
        .info()
        .boundsMin;
  };
  CHECK(lowCorner("3001") == Vector3{0, 0, 0});
  CHECK(lowCorner("973") == Vector3{0, -32, 0});
  CHECK(lowCorner("3817") == Vector3{-10.5, -28, 1});
}

TEST_CASE("the colours of model2.ldr are BrickLink's", "[ldraw][studio]") {
  const auto withFaces = [](const std::string& faces, const char* own = "4", const char* twin = "5") {
    return studioFile(put(0, own, "9.dat"), put(0, twin, "9.dat"), "0 FILE 9.dat\n" + faces);
  };
  checkBoards({
      {"by the table", withFaces(front(0, "7") + front(1, "6") + front(2, "3") + front(3, "17")), "BGYr"},
      {"as the archive pairs them", withFaces(front(0, "999"), "2", "999"), "G..."},
      {"direct", withFaces(front(0, "0x200FFFF")), "C..."},
      {"never read as LDraw's", withFaces(front(0, "272")), "?...", "100272"},
  });
  const auto pixel = [](const std::string& bytes) { return render(load(bytes), boardOptions()).image.at(5, 5); };
  CHECK((pixel(withFaces(front(0, "-11"))) == pixel(front(0, "494"))));

  using library::Catalog;
  for (const auto& [brickLink, code] : std::vector<std::pair<unsigned, unsigned>>{
           {1, 15}, {3, 14}, {5, 4}, {7, 1}, {11, 0}, {85, 72}, {86, 71}, {156, 322}, {167, 402}})
    CHECK(library::findCatalogColor(Catalog::BrickLink, brickLink)->ldraw == code);
  CHECK(library::findCatalogColor(Catalog::Rebrickable, 41)->ldraw == 43);
  CHECK(library::findCatalogColor(Catalog::Lego, 21)->in(Catalog::Lego).name == "Bright Red");
  CHECK(library::findCatalogColor(Catalog::BrickLink, 0) == nullptr);
  for (const Catalog catalog : {Catalog::BrickLink, Catalog::Rebrickable}) {
    std::set<std::uint32_t> codes;
    for (const library::CatalogColor& color : library::catalogColors())
      CHECK((color.in(catalog).name.empty() || codes.insert(color.in(catalog).code).second));
  }
}

TEST_CASE("Studio's geometry is drawn as if it had its optional lines", "[ldraw][studio]") {
  const auto roof = [](int depth, const std::string& line) {
    return fmt::format("4 -1 0 0 {0} 0 10 {0} 20 10 0 20 0 0\n4 -1 20 0 0 20 10 0 40 10 {0} 40 0 {0}\n", depth) + line;
  };
  const auto picture = [](const std::string& bytes) {
    RenderOptions options = boardOptions();
    options.shading = RenderOptions().shading;
    const Model model = load(bytes);
    CHECK(messages(model).empty());
    return encodePng(render(model, options).image);
  };
  const auto inStudio = [&](const std::string& faces) {
    return picture(studioFile(put(0, "4", "9.dat"), put(0, "5", "9.dat"), "0 FILE 9.dat\n" + faces));
  };
  const auto inLdraw = [&](const std::string& faces) {
    return picture("0 FILE m\n" + put(0, "4", "9.dat") + "0 FILE 9.dat\n" + faces);
  };
  const std::string optional = "5 24 20 0 0 20 10 0 0 0 5 40 0 5\n";
  const std::string edge = "2 -2 20 0 0 20 10 0\n";
  REQUIRE((inLdraw(roof(5, optional)) != inLdraw(roof(5, ""))));
  CHECK((inStudio(roof(5, "")) == inLdraw(roof(5, optional))));
  const auto asCustomPart = [&](const std::string& faces) {
    return picture(buildZip({{"model.ldr", put(0, "4", "9.dat")}, {"CustomParts/9.dat", faces}}));
  };
  CHECK((asCustomPart(roof(12, "5 24 20 0 0 20 10 0\n")) == inLdraw(roof(12, optional))));
  CHECK((asCustomPart(roof(12, optional)) == inLdraw(roof(12, optional))));
  const auto asHose = [&](const std::string& meta, const std::string& faces) {
    return picture("0 FILE m\n" + put(0, "4", "hose") + "0 FILE hose\n0 Untitled\n" + meta + faces);
  };
  for (const std::string& end : {std::string(), put(3, "2")}) {
    REQUIRE((asHose("", roof(5, optional) + end) != asHose("", roof(5, end))));
    CHECK((asHose("0 ModelForGeneratedMesh\n", roof(5, end)) == asHose("", roof(5, optional) + end)));
  }
  CHECK((inStudio(roof(5, edge)) == inLdraw(roof(5, edge))));
  CHECK((inStudio(roof(12, "")) == inLdraw(roof(12, ""))));
  CHECK((inStudio(roof(12, "5 -2 20 0 0 20 10 0\n")) == inLdraw(roof(12, optional))));
}

TEST_CASE("Studio's prints are drawn", "[ldraw][studio]") {
  const std::string mapped = "0 PE_TEX_INFO " + quartersImage() + '\n';
  const std::string upper = "4 16 0 0 0 0 10 0 20 10 0 20 0 0 0 1 0 .6 1 .6 1 1\n";
  const std::string wide = "4 16 0 0 0 0 10 0 40 10 0 40 0 0\n";
  const std::string certified = "0 BFC CERTIFY CCW\n";
  const std::string cyan = base64(plainPng({0, 255, 255, 255}));
  const std::string tiles = put(0, "16") + put(1, "16") + put(2, "16");
  checkBoards({
      {"own coordinates, with v upward",
       "0 PE_TEX_PATH -1\n" + mapped + upper + "3 16 20 0 0 25 20 0 30 0 0 .1 .1 .1 .2 .2 .1\n" + front(3, "16"),
       "RGBW"},
      {"clockwise", "0 BFC CERTIFY CW\n" + mapped + "4 16 20 0 0 20 10 0 0 10 0 0 0 0 1 1 1 .6 0 .6 0 1\n", "RG.."},
      {"a quad whose halves differ", mapped + "4 16 0 0 0 0 10 0 40 10 0 40 0 0 .2 .9 .1 .8 .2 .9 1.6 .9\n", "RRRG"},
      {"each for the faces after it",
       mapped + upper + "0 PE_TEX_INFO " + cyan + "\n3 16 20 0 0 25 20 0 30 0 0 0 0 0 1 1 0\n", "RGC."},
      {"in a subfile",
       "0 FILE a\n0 PE_TEX_PATH 1\n" + mapped + put(0, "16", "b") + put(2, "16", "b") + "0 FILE b\n" + upper, "WWRG"},
      {"projected, lower half", thrown(10, 18, "-10 5 10 -15") + wide, "BYWW"},
      {"projected, upper half", thrown(10, 18, "-10 15 10 -5") + wide, "RGWW"},
      {"on its path alone", "0 PE_TEX_PATH 1 0\n" + thrown(5, 80, "-40 9 40 -9", cyan) + tiles, "WCW."},
      {"two on one face", thrown(5, 8, "-5 9 5 -9", cyan) + thrown(30, 18, "-10 15 10 -5") + wide, "CWRG"},
      {"on faces joined to those in the box",
       certified + thrown(5, 2, "-40 9 40 -9", cyan) + front(0, "16") + front(1, "16") + front(3, "16"), "CC.W"},
      {"mirrored with its part",
       "0 FILE a\n" + putMirrored(1, "16", "b") + "0 FILE b\n" + certified + thrown(10, 18, "-10 15 10 -5") +
           front(0, "16") + front(1, "16"),
       "GR.."},
      {"not from behind",
       certified + "0 PE_TEX_INFO 5 5 0 9 0 0 0 0 9 0 -2 0 -9 9 9 -9 " + cyan + '\n' + front(0, "16"), "W...",
       "meets no face"},
      {"beside its part", thrown(35, 8, "-5 9 5 -9", cyan) + thrown(25, 8, "-5 9 5 -9") + front(0, "16"), "W...",
       "it meets no face that is turned to it (and 1 more)"},
      {"repeated for a subfile that it misses",
       "0 PE_TEX_PATH 0\n" + thrown(5, 8, "-5 9 5 -9", cyan) + "0 PE_TEX_PATH 1\n" + thrown(-9, 4, "-5 9 5 -9", cyan) +
           tiles,
       "CWW."},
      {"in model2.ldr, over the library's plain part",
       studioFile(put(0, "4"), put(0, "5"), "0 FILE tile.dat\n" + thrown(5, 8, "-5 9 5 -9", cyan) + front(0, "-1")),
       "C..."},
      {"coordinates that only Studio has",
       "0 FILE a\n0 PE_TEX_PATH 0\n" + mapped + "0 PE_TEX_PATH 0 0\n" + thrown(5, 8, "-5 9 5 -9") +
           put(0, "4", "7tex.dat") + "0 FILE 7.dat\n" + put(0, "16"),
       "R...", "'7tex.dat', which only Studio's own library holds (and 1 more)"},
      {"a path into another version of the part",
       "0 FILE a\n0 PE_TEX_PATH 0 0\n" + thrown(5, 8, "-5 9 5 -9") + put(0, "4", "b") +
           "0 FILE b\n1 16 0 0 0 1 0 0 0 1 0 0 0 40 tile.dat\n",
       "R...", "a version of the part with other subfiles"},
      {"a path to nowhere", "0 PE_TEX_PATH 0 5\n" + mapped + put(0, "4"), "R...", "leads to no subfile"},
      {"an unreadable path", "0 PE_TEX_PATH x\n" + mapped + put(0, "4"), "R...", "PE_TEX_PATH is unreadable"},
      {"an empty projection", thrown(5, 8, "1 1 1 1") + put(0, "4"), "R...", "empty projection"},
      {"no image", "0 PE_TEX_INFO iVBOR\n" + upper, "WW..", "not a PNG image"},
  });
}

}  // namespace brickshot::test
