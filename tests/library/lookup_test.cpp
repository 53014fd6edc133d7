#include <filesystem>

#include "helpers/board.hpp"
#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"

namespace brickshot::test {
namespace {

std::filesystem::path writeFolder(const std::filesystem::path& name, const Scratch& scratch,
                                  const std::vector<ZipMember>& files) {
  for (const ZipMember& file : files) scratch.write(name / file.name, file.bytes);
  return scratch / name;
}

std::vector<ZipMember> below(const std::string& folder, std::vector<ZipMember> files) {
  for (ZipMember& file : files) file.name.insert(0, folder);
  return files;
}

std::string cellsFrom(const Library& library, const std::string& text) {
  return cells(Model::fromMemory(library, text, "case.ldr"));
}

}  // namespace

TEST_CASE("a zipped library gives the same bytes as its folder", "[library]") {
  const Scratch scratch;
  std::vector<ZipMember> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(sourcePath("scenes/ldraw"))) {
    if (entry.is_regular_file())
      files.push_back({entry.path().lexically_relative(sourcePath("scenes/ldraw")), fileBytes(entry.path())});
  }
  const Library folder({sourcePath("scenes/ldraw")});
  const auto picture = [](const Library& library, const char* scene) {
    RenderOptions options;
    options.width = options.height = 96;
    return encodePng(render(Model::fromFile(library, sourcePath(scene)), options).image);
  };
  for (const std::string top : {"ldraw/", ""}) {
    const Library zipped({scratch.write(top + "library.zip", buildZip(below(top, files)))});
    CHECK(zipped.partNames() == folder.partNames());
    for (const char* scene : {"scenes/demo.mpd", "scenes/textures/planar.mpd"})
      CHECK((picture(zipped, scene) == picture(folder, scene)));
  }
}

TEST_CASE("a library is searched folder by folder and root by root", "[library]") {
  const Scratch scratch;
  const bool zipped = GENERATE(false, true);
  const auto root = [&](const std::string& name, const std::vector<ZipMember>& files) {
    return zipped ? scratch.write(name + ".zip", buildZip(files)) : writeFolder(name, scratch, files);
  };
  const std::string right = front(0, "2");
  const std::string wrong = front(0, "4");
  const auto first = root("first", below("ldraw/", {boardLibraryFiles().front(),
                                                    {"p/a.dat", right},
                                                    {"parts/a.dat", wrong},
                                                    {"parts/b.dat", "0 Title of b\n" + right},
                                                    {"unofficial/parts/b.dat", wrong},
                                                    {"unofficial/parts/S/C.DAT", right}}));
  const auto second = root("second", {{"PARTS/b.dat", wrong}, {"PARTS/s/c.dat", wrong}, {"PARTS/d.dat", right}});
  const Library library({first, second});
  CHECK(cellsFrom(library, put(0, "16", "a.dat") + put(1, "16", "b.dat") + put(2, "16", "s\\c.dat") +
                               put(3, "16", "d.dat")) == "GGGG");
  CHECK(library.partNames() == std::vector<std::string>{"a.dat", "b.dat", "d.dat"});
  CHECK(library.partTitle("B") == "Title of b");
  CHECK(library.partTitle("absent").empty());
  for (const char* name : {"b", "B.DAT", "s/c.dat"}) CHECK(cells(Model::fromPart(library, name)) == "G...");
}

TEST_CASE("a file among the parts is a part, whatever its editor headed it", "[library]") {
  const Scratch scratch;
  scratch.write("parts/own.dat", "0 Own\n0 Unofficial Model\n" + front(0, "16"));
  CHECK(Model::fromMemory(Library({scratch.path()}), put(0, "4", "own.dat"), "m").info().parts == 1);
}

TEST_CASE("a library that cannot be opened says why", "[library]") {
  const Scratch scratch;
  const auto open = [](const std::filesystem::path& root) { return failureOf([&] { const Library library({root}); }); };
  CHECK_THAT(open(scratch / "absent"), containing("NotFound: ") && containing("complete.zip"));
  CHECK_THAT(open(scratch.write("cut.zip", buildZip(boardLibraryFiles()).substr(0, 99))), containing("cut short"));
  CHECK_THAT(failureOf([] { Model::fromPart(boardLibrary(), "3001"); }), containing("no such part in the library"));
  CHECK(boardLibrary().partTitle("textures/stripes.png").empty());
}

TEST_CASE("a model that embeds everything needs no library", "[library]") {
  const Library none({});
  const Model model = Model::fromMemory(none, "0 FILE m\n" + put(0, "4", "a") + "0 FILE a\n" + front(0, "16"), "m");
  CHECK(model.diagnostics().empty());
  CHECK(render(model, boardOptions()).image.at(5, 5) == Rgba{0xB4, 0, 0, 255});
  CHECK_THAT(failureOf([&] { Model::fromMemory(none, put(0, "4"), "m"); }), containing("no LDraw library was found"));
}

TEST_CASE("files beside a model are found, and come before the library", "[library]") {
  const Scratch scratch;
  scratch.write("set/Sub Models/Flügel.LDR", put(0, "16", "next to it"));
  scratch.write("set/Sub Models/next to it.ldr", front(0, "16"));
  scratch.write("up.ldr", front(0, "16"));
  scratch.write("set/s/tiles01.dat", front(0, "14"));
  // The library's own files keep to the library.
  scratch.write("set/face.dat", front(0, "14"));
  const auto path = scratch.write("set/main.ldr", put(0, "4", "sub models\\FLÜGEL.ldr") + put(1, "2", "..\\up.ldr") +
                                                      put(2, "1") + put(3, "1", "s/tiles01.dat"));
  CHECK(cells(Model::fromFile(boardLibrary(), path)) == "RGBY");

  scratch.write("set/tile.dat", front(0, "4"));
  CHECK(cells(Model::fromFile(boardLibrary(), path)) == "RGRY");
}

TEST_CASE("a file beside the model that is not text is reported, and the rest is drawn", "[library]") {
  const Scratch scratch;
  scratch.write("a.ldr", std::string(99, '\1'));
  const Model model = Model::fromFile(boardLibrary(), scratch.write("m.ldr", put(0, "4") + put(1, "4", "a.ldr")));
  CHECK(cells(model) == "R...");
  CHECK_THAT(messages(model), containing("m.ldr:2: ") && containing("a.ldr: not an LDraw file"));
}

TEST_CASE("one model's overrides do not reach another through the cache", "[library]") {
  const Scratch scratch;
  std::vector<ZipMember> files = boardLibraryFiles();
  files.push_back({"parts/red.dat", put(0, "4", "face.dat")});
  files.push_back({"parts/lacking.dat", put(0, "2", "face.dat") + put(1, "2", "extra.dat")});
  const Library library({writeFolder("ldraw", scratch, files)});
  const std::vector<BoardCase> overrides{
      {"tile.dat", "0 FILE face.dat\n" + front(1, "2"), ".G.."},
      {"printed.dat", dataBlock("stripes.png", plainPng({0, 0, 255, 255})), "B..."},
      {"lacking.dat", "0 FILE extra.dat\n" + front(0, "16"), "GG.."},
  };
  const std::vector<std::string> plain{"W...", "R...", "G..."};
  for (int round = 0; round < 2; ++round) {
    for (std::size_t index = 0; index < overrides.size(); ++index) {
      const std::string main = "0 FILE m\n" + put(0, "16", overrides[index].name);
      CHECK(cellsFrom(library, main + overrides[index].text) == overrides[index].cells);
      CHECK(cellsFrom(library, main) == plain[index]);
    }
    CHECK(cellsFrom(library, "0 !COLOUR A CODE 4 VALUE #0000FF EDGE 0\n" + put(0, "16", "red.dat")) == "B...");
    CHECK(cellsFrom(library, put(0, "16", "red.dat")) == "R...");
  }
}

TEST_CASE("a model in memory reaches nothing outside the library", "[library]") {
  const Scratch scratch;
  const Library library({writeFolder("ldraw", scratch, boardLibraryFiles())});
  const std::string outside = scratch.write("outside.ldr", front(0, "2"));
  const std::string image = scratch.write("outside.png", plainPng({0, 255, 0, 255}));
  const std::vector<std::string> names{outside,
                                       "outside.ldr",
                                       "../outside.ldr",
                                       "..\\..\\outside",
                                       "s/../../../outside.ldr",
                                       "./../outside.ldr",
                                       "\"../outside.ldr\"",
                                       std::filesystem::relative(outside)};
  for (const std::string& name : names) {
    INFO(name);
    // Its name is only a label, even where it is a path.
    const Model model = Model::fromMemory(library, put(0, "4") + put(1, "4", name), scratch / "m.ldr");
    CHECK(cells(model) == "R...");
    CHECK_THAT(messages(model), containing("cannot find"));
    CHECK_THAT(failureOf([&] { Model::fromPart(library, name); }), containing("NotFound: "));
  }
  for (const std::string& name : {image, std::string("../outside.png"), std::string("../../../outside.png")})
    CHECK(cellsFrom(library, "0 !TEXMAP NEXT PLANAR 0 0 0 10 0 0 0 10 0 " + name + '\n' + front(0, "4")) == "R...");
  CHECK(cells(Model::fromFile(library, scratch.write("m.ldr", put(0, "4", outside)))) == "G...");
}

TEST_CASE("what a file is does not depend on which reference reaches it first", "[library]") {
  const std::string tile = front(0, "16");
  const ZipMember parts{"model2.ldr", "0 FILE m\n0 FILE a.dat\n" + put(0, "16", "b.dat") + "0 FILE b.dat\n" + tile};
  const Scratch scratch;
  const std::string direct = scratch.write("x.ldr", tile + "3 16 oops\n");
  scratch.write("sub/a.ldr", put(0, "4", "../x.ldr"));
  for (const bool swapped : {false, true}) {
    const auto both = [swapped](const char* first, const char* second) {
      return put(0, "4", swapped ? second : first) + put(1, "4", swapped ? first : second);
    };
    CHECK(load(buildZip({{"model.ldr", both("a.dat", "b.dat")}, parts})).info().parts == 2);
    const Model model = Model::fromFile(boardLibrary(), scratch.write("m.ldr", both("x.ldr", "sub/a.ldr")));
    CHECK(model.diagnostics().at(0).file == direct);
  }
}

TEST_CASE("a name that leaves a linked folder leads where the system says", "[library]") {
  const Scratch scratch;
  scratch.write("far/x.ldr", front(0, "2"));
  scratch.write("far/sub/a.ldr", put(0, "16", "../x.ldr"));
  scratch.write("near/x.ldr", front(0, "4"));
  std::filesystem::create_directory_symlink(scratch / "far/sub", scratch / "near/sub");
  const auto path = scratch.write("near/m.ldr", put(0, "16", "x.ldr") + put(1, "16", "sub/a.ldr"));
  CHECK(cells(Model::fromFile(boardLibrary(), path)) == "RG..");
}

TEST_CASE("a Studio archive brings its own parts", "[library]") {
  const std::string own = front(0, "16");
  const auto studio = [](const std::string& model, std::vector<ZipMember> others) {
    others.push_back({"model.ldr", "\xEF\xBB\xBF" + put(0, "4") + model});
    return buildZip(others);
  };
  checkBoards({
      {"plain", studio("", {{".info", "{}"}, {"modelv2.ldr", "11 4 x"}}), "R..."},
      {"in a folder", buildZip({{"set/model.ldr", put(0, "4", "a.dat")}, {"set/CustomParts/a.dat", own}}), "R..."},
      {"custom parts",
       studio(put(1, "2", "Mine.dat") + put(2, "1", "b.dat"), {{"CustomParts/mine.dat", put(0, "16", "s\\a.dat")},
                                                               {"CustomParts/parts/s/a.dat", own},
                                                               {"CustomParts/parts/b.dat", own}}),
       "RGB."},
      {"a fine primitive does not stand for the plain one", studio("", {{"CustomParts/p/48/face.dat", front(1, "2")}}),
       "R..."},
      {"custom texture",
       studio(put(1, "16", "printed.dat"), {{"CustomParts/textures/stripes.png", plainPng({0, 0, 255, 255})}}), "RB.."},
      {"a damaged part", studio(put(1, "2", "a.dat"), {{"CustomParts/a.dat", own, false, 5}}), "R...",
       "a.dat is damaged", false},
  });
  const auto refusal = [](const std::string& bytes) { return failureOf([&] { load(bytes); }); };
  CHECK_THAT(refusal(buildZip({{"model.ldr", own, true}})), containing("encrypted") && containing("save it again"));
  CHECK_THAT(refusal(buildZip({{"image100.lxfml", own}})), containing("holds no model.ldr"));
  CHECK_THAT(refusal(studio("", {}).substr(0, 60)), containing("cut short"));
}

}  // namespace brickshot::test
