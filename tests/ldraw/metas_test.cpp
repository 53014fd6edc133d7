#include "helpers/board.hpp"
#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"

namespace brickshot::test {
namespace {

constexpr const char* kNextStep = "0 STEP\n";

std::string lpub(const std::string& words) {
  return "0 !LPUB " + words + "\n";
}

std::string modification(const std::string& key, const std::string& modified, const std::string& original) {
  return lpub("BUILD_MOD BEGIN \"" + key + "\"") + modified + lpub("BUILD_MOD END_MOD") + original +
         lpub("BUILD_MOD END");
}

/// The board at each step, with spaces between.
std::string boardsOfSteps(const std::string& text) {
  const Model model = load(text);
  CHECK(messages(model).empty());
  RenderOptions options = boardOptions();
  std::string boards;
  for (int step = 1; step <= model.info().steps; ++step) {
    options.step = step;
    boards += (step == 1 ? "" : " ") + cells(model, options);
  }
  return boards;
}

Rgba colorOnBoard(const Library& library, const std::string& code, const std::string& mainColor = "") {
  RenderOptions options = boardOptions();
  options.color = mainColor;
  return render(Model::fromMemory(library, front(0, code), "case.ldr"), options).image.at(5, 5);
}

}  // namespace

TEST_CASE("a build modification stands in for its original until it is removed", "[ldraw]") {
  // Parts are placed one by one, and polygons join a mesh.
  const bool asParts = GENERATE(true, false);
  const auto at = [asParts](int cell, const char* color) { return asParts ? put(cell, color) : front(cell, color); };
  const std::string lifted = at(0, "4") + modification("m.ldr Mod 1", at(1, "2"), at(2, "1")) + kNextStep;
  const std::string remove = lpub("BUILD_MOD REMOVE \"M.ldr mod 1\"");
  CHECK(boardsOfSteps(lifted + at(3, "14")) == "RG.. RG.Y");
  CHECK(boardsOfSteps(lifted + remove + at(3, "14")) == "RG.. R.BY");
  CHECK(boardsOfSteps(lifted + remove + kNextStep + lpub("BUILD_MOD APPLY \"m.ldr Mod 1\"")) == "RG.. R.B. RG..");
  CHECK(boardsOfSteps(modification("a", modification("b", at(0, "4"), at(1, "2")), at(2, "1")) + kNextStep +
                      lpub("BUILD_MOD REMOVE b") + kNextStep + lpub("BUILD_MOD REMOVE a")) == "R... .G.. ..B.");
  CHECK(load(lifted + remove).info().triangles == 4);
}

TEST_CASE("a submodel's build modification is switched there or from above", "[ldraw]") {
  const std::string inner = "0 FILE b\n" + modification("k", put(0, "4"), put(1, "2")) + kNextStep;
  const std::string outer = "0 FILE m\n" + put(0, "16", "a") + kNextStep;
  const std::string middle = "0 FILE a\n" + put(0, "16", "b");
  const std::string remove = lpub("BUILD_MOD REMOVE k");
  checkBoards({
      {"left applied", outer + middle + inner, "R..."},
      {"removed there", outer + middle + inner + remove, ".G.."},
      {"removed from above", outer + remove + middle + inner, ".G.."},
      {"the outermost wins", outer + lpub("BUILD_MOD APPLY k") + middle + remove + inner + remove, "R..."},
      {"no BEGIN", put(0, "4") + lpub("BUILD_MOD END"), "R...", "case.ldr:2: warning: skipped a BUILD_MOD"},
      {"no END", lpub("BUILD_MOD BEGIN k") + put(0, "4") + lpub("BUILD_MOD END_MOD") + put(1, "2"), "RG..",
       "has no END"},
  });
}

TEST_CASE("REMOVE takes out a group, a part or a name that came before it", "[ldraw]") {
  const std::string red = put(0, "4");
  const std::string green = put(1, "2", "face.dat");
  const std::string blue = put(2, "1", "face.dat");
  const std::string leocad = "0 !LEOCAD GROUP BEGIN Group #1\n" + green + "0 !LEOCAD GROUP BEGIN Inner\n" + blue +
                             "0 !LEOCAD GROUP END\n0 !LEOCAD GROUP END\n" + red + kNextStep;
  CHECK(boardsOfSteps(leocad + lpub("REMOVE GROUP \"#1\"")) == "RGB. R...");
  CHECK(boardsOfSteps(leocad + lpub("REMOVE GROUP \"Group #1\"")) == "RGB. R...");
  CHECK(boardsOfSteps(leocad + lpub("REMOVE GROUP \"inner\"")) == "RGB. RG..");
  CHECK(boardsOfSteps(leocad + lpub("REMOVE GROUP \"#2\"")) == "RGB. RGB.");
  const std::string mlcad = "0 MLCAD BTG left arm\n";
  CHECK(boardsOfSteps(red + mlcad + green + kNextStep + "0 LPUB REMOVE GROUP \"left arm\"\n" + mlcad + blue) ==
        "RG.. R.B.");
  CHECK(boardsOfSteps(mlcad + "0 MLCAD HIDE " + green + red + kNextStep + lpub("REMOVE GROUP \"left arm\"")) ==
        "R... R...");
  CHECK(boardsOfSteps("0 !LDCAD GROUP_NXT [ids=0 12] [nrs=1 1]\n" + green + "0 !LDCAD GROUP_NXT [ids=1] [nrs=12]\n" +
                      blue + kNextStep + lpub("REMOVE GROUP \"12\"")) == ".GB. ..B.");
  CHECK(boardsOfSteps(red + green + kNextStep + lpub("REMOVE PART \"FACE.dat\"") + blue) == "RG.. R.B.");
  CHECK(boardsOfSteps(lpub("NAME \"arrow\"") + green + blue + kNextStep + lpub("REMOVE NAME \"arrow\"")) ==
        ".GB. ..B.");
  const std::string remove = lpub("REMOVE PART face.dat");
  CHECK(boardsOfSteps(red + green + "0 BUFEXCHG A STORE\n" + remove + kNextStep + "0 BUFEXCHG A RETRIEVE\n") ==
        "R... RG..");
  checkBoards({
      {"in a submodel", "0 FILE m\n" + blue + put(0, "16", "a") + "0 FILE a\n" + red + green + remove, "R.B."},
      {"no name", red + lpub("REMOVE PART"), "R...", "skipped a REMOVE"},
  });
}

TEST_CASE("hidden parts are drawn on request", "[ldraw]") {
  const std::string text = put(0, "4") + "0 MLCAD HIDE " + put(1, "2") + "0 !LEOCAD PIECE HIDDEN\n" + put(2, "1") +
                           "0 GHOST 0 MLCAD HIDE " + front(3, "14");
  LoadOptions options;
  CHECK(cells(load(text, options)) == "R...");
  options.showHidden = true;
  CHECK(cells(load(text, options)) == "RGBY");
}

TEST_CASE("a title may begin with a meta's word", "[ldraw]") {
  const std::string title = GENERATE(as<std::string>(), "STEP LADDER", "STEP 2 of the stairs", "BFC test",
                                     "BFC Clip test", "ROTSTEP demo", "BUFEXCHG demo", "CLEAR windscreen",
                                     "GHOST 2 the return", "SYNTH player", "MLCAD logo", "Unofficial part of a house");
  const Model model = load("0 " + title + "\n0 BFC CERTIFY\n" + front(0, "4") + back(1, "2"));
  CHECK(model.info().title == title);
  CHECK(model.info().steps == 1);
  CHECK(model.info().parts == 0);
  CHECK(messages(model).empty());
  CHECK(cells(model) == "R...");
}

TEST_CASE("a meta on the first line is no title", "[ldraw]") {
  const std::string meta =
      GENERATE(as<std::string>(), "STEP", "ROTSTEP 0 90 0", "BFC CERTIFY", "BUFEXCHG A STORE", "Unofficial Model");
  CHECK(load("0 " + meta + "\n" + front(0, "4")).info().title.empty());
}

TEST_CASE("a packed model has its own title, and the colours packed before it", "[ldraw]") {
  const Model model = load(
      "0 Colours\n0 Name: LDConfig.ldr\n0 !LDRAW_ORG Configuration UPDATE 2017\n0 // Solid\n"
      "0 !COLOUR Odd CODE 4 VALUE #FF00FF EDGE 0\n0\n0 Truck\n0 Name: truck.ldr\n" +
      put(0, "4", "parts/a.dat") + "0 FILE parts/a.dat\n" + front(0, "16"));
  CHECK(model.info().title == "Truck");
  CHECK(cells(model) == "M...");
}

TEST_CASE("a BFC statement under a texture stays on its side of the fallback", "[ldraw]") {
  const auto textured = [](const std::string& image, const std::string& own, const std::string& fallback) {
    return "0 BFC CERTIFY\n0 !TEXMAP START PLANAR 100 0 0 110 0 0 100 10 0 " + image + "\n" + own +
           "0 !TEXMAP FALLBACK\n" + fallback + "0 !TEXMAP END\n";
  };
  const std::string turn = "0 BFC CW\n";
  const std::string own = "0 !: " + turn + "0 !: " + back(0, "4") + "0 !: " + front(1, "4");
  const std::string plain = front(0, "1") + back(1, "1");
  checkBoards({
      {"with the image", textured("stripes.png", own, plain), "R..."},
      {"without it", textured("absent.png", own, plain) + front(2, "2"), "B.G.", "absent.png"},
      {"from the fallback", textured("stripes.png", "", turn) + front(2, "2"), "..G."},
      {"NOCLIP", textured("absent.png", "0 !: 0 BFC NOCLIP\n", plain), "B...", "absent.png"},
      {"outside any texture", "0 BFC CERTIFY\n0 !: " + turn + plain, "B..."},
  });
}

TEST_CASE("the built-in colours fill in what an older table lacks", "[ldraw]") {
  CHECK(colorOnBoard(boardLibrary(), "402") == Rgba{0xCA, 0x4C, 0x0B, 255});
  CHECK(colorOnBoard(boardLibrary(), "16", "reddish orange") == Rgba{0xCA, 0x4C, 0x0B, 255});
  CHECK(colorOnBoard(boardLibrary(), "20004") == Rgba{0xB4, 0, 0, 255});
  CHECK(colorOnBoard(boardLibrary(), "478") == Rgba{0xFF, 0xCA, 0x66, 255});
  CHECK(colorOnBoard(boardLibrary(), "4") == Rgba{255, 0, 0, 255});
  CHECK(colorOnBoard(Library({}), "423") == Rgba{0x54, 0x3F, 0x33, 255});
}

TEST_CASE("a library may be named by one of its folders", "[ldraw]") {
  const Scratch scratch;
  for (const ZipMember& file : boardLibraryFiles()) scratch.write(file.name, file.bytes);
  const std::string folder = GENERATE(as<std::string>(), "parts", "parts/", "p", "parts/.");
  const Model model = Model::fromMemory(Library({scratch / folder}), put(0, "4") + put(1, "2", "face.dat"), "case.ldr");
  CHECK(cells(model) == "RG..");
  CHECK(model.info().parts == 1);
}

TEST_CASE("a missing part with an official name blames the library's age", "[ldraw]") {
  for (const char* name : {"7052.dat", "u9132c01.dat", "s\\7052s01.dat"})
    CHECK_THAT(messages(load(put(0, "4") + put(1, "4", name))), containing("may be older than the model"));
  for (const char* name : {"mine.dat", "7052.ldr", ".dat"})
    CHECK_THAT(messages(load(put(0, "4") + put(1, "4", name))), !containing("older"));
}

}  // namespace brickshot::test
