#include <string>

#include "helpers/board.hpp"
#include "helpers/catch.hpp"

namespace brickshot::test {
namespace {

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

/// From Latin-1.
std::string utf16(std::string_view text, bool bigEndian) {
  std::string bytes;
  for (const char c : text) bytes += bigEndian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

std::string withSubmodel(const std::string& reference, const std::string& block) {
  return "0 FILE main.ldr\n0 Title\n" + put(0, "4") + put(1, "2", reference) + put(2, "1", "s\\tiles01.dat") +
         "0 NOFILE\n0 FILE " + block + '\n' + put(0, "16");
}

}  // namespace

TEST_CASE("text is read however it was saved", "[ldraw]") {
  const std::string plain = withSubmodel("wing.ldr", "wing.ldr");
  const std::string latin = withSubmodel("Fl\xFCgel.ldr", "FL\xDCGEL.ldr");
  checkBoards({
      {"LF", plain, "RGB."},
      {"CR LF", replaced(plain, "\n", "\r\n"), "RGB."},
      {"CR", replaced(plain, "\n", "\r"), "RGB."},
      {"CR CR LF", replaced(plain, "\n", "\r\r\n"), "RGB."},
      {"no last line end", plain.substr(0, plain.size() - 1), "RGB."},
      {"DOS end of file", plain + "\x1A\r\n" + std::string(3, '\0'), "RGB."},
      {"byte-order mark", "\xEF\xBB\xBF" + plain, "RGB."},
      {"marks of joined files", replaced(plain, "0 FILE", "\xEF\xBB\xBF" + std::string("0 FILE")), "RGB."},
      {"Windows-1252", latin, "RGB."},
      {"both in one file", withSubmodel("\x8Aild\xE9.ldr", "šildé.ldr"), "RGB."},
      {"UTF-16LE", "\xFF\xFE" + utf16(latin, false), "RGB."},
      {"UTF-16BE", "\xFE\xFF" + utf16(latin, true), "RGB."},
      {"UTF-16LE without a mark", utf16(latin, false), "RGB."},
      {"UTF-16BE without a mark", utf16(latin, true), "RGB."},
      {"tabs and indents", replaced(replaced(plain, " ", "\t "), "\n", " \n\n  "), "RGB."},
      {"no-break spaces", replaced(plain, " ", "\xC2\xA0"), "RGB."},
      {"long lines", "0 " + std::string(100'000, 'x') + "\n1" + std::string(100'000, ' ') + put(0, "4").substr(1),
       "R..."},
      {"prose before the first block", "Here is my model:\n\n" + plain, "RGB."},
      {"text after the last number", replaced(front(0, "4"), "\n", " // side\n"), "R..."},
  });
}

TEST_CASE("lines are counted alike under every line end", "[ldraw]") {
  for (const char* end : {"\n", "\r\n", "\r", "\r\r\n"}) {
    const std::string text = "0 FILE a\n" + put(0, "4", "b") + "0 FILE b\n\n" + front(0, "16") + "3 4 0\n";
    CHECK_THAT(messages(load(replaced(text, "\n", end))), containing("case.ldr:6: "));
  }
}

TEST_CASE("numbers are read in any usual spelling", "[ldraw]") {
  for (const std::string ten :
       {"10", "+10", "10.", "010.000", "1e1", "1E+01", ".1e2", "100e-1", "10.0000000000000001"}) {
    INFO(ten);
    const ModelInfo info = load("2 4 -0 .0 -1.2E-16 " + ten + " \xE2\x88\x92" + "2.5 -.5").info();
    CHECK(info.boundsMin == Vector3{0, -2.5, -0.5});
    CHECK(info.boundsMax == Vector3{10, 0, 0});
  }
}

TEST_CASE("names match loosely", "[ldraw]") {
  checkBoards({
      {"case", withSubmodel("WING.LDR", "Wing.ldr"), "RGB."},
      {"spaces", withSubmodel("left wing #2.ldr", "left wing #2.ldr"), "RGB."},
      {"slashes", withSubmodel("./a//wing.ldr", "a\\wing.ldr"), "RGB."},
      {"decomposed accents", withSubmodel("e\xCC\x81.ldr", "É.ldr"), "RGB."},
      {"Cyrillic", withSubmodel("крыло.ldr", "КРЫЛО.ldr"), "RGB."},
      {"no extension", withSubmodel("top", "Top"), "RGB."},
      {"none in the reference", withSubmodel("top", "top.ldr"), "RGB."},
      {"none on the block", withSubmodel("top.ldr", "top"), "RGB."},
      {"none on a part", put(0, "4", "tile"), "R..."},
      {"none, and a block before a part", "0 FILE m\n" + put(0, "4", "tile") + "0 FILE tile.ldr\n" + front(1, "2"),
       ".G.."},
      {"quotes", withSubmodel("\"a b.ldr\"", "a b.ldr"), "RGB."},
      {"the author's own disk", put(0, "4", "C:\\LDraw\\parts\\Tile.dat"), "R..."},
  });
}

TEST_CASE("an MPD draws its first block", "[ldraw]") {
  const std::string main = "0 FILE main.ldr\n" + put(0, "4", "a.ldr");
  const std::string block = "0 FILE a.ldr\n" + front(0, "16");
  checkBoards({
      {"unused block", main + block + "0 FILE b.ldr\n" + put(1, "2", "absent.dat"), "R..."},
      {"data first", dataBlock("a.png", "x") + main + block, "R..."},
      {"geometry before the first", front(1, "2") + put(2, "1", "a.ldr") + main + block, ".GB."},
      {"the same, with data first", put(1, "2", "a.ldr") + dataBlock("a.png", "x") + block, ".G.."},
      {"a block named like the file", put(1, "2", "case.ldr") + "0 FILE case.ldr\n" + front(0, "16"), ".G.."},
      {"prose before the first", "1 more model:\n0 comment\n" + main + block, "R..."},
      {"lines after NOFILE", main + "0 NOFILE\n" + front(1, "2") + block, "R...", "outside any '0 FILE' block"},
      {"the same block twice", main + block + "\n" + block, "R..."},
      {"two blocks of one name", main + block + "0 FILE A.ldr\n" + front(1, "2"), "R...", "a second block named"},
      {"NOFILE in a plain file", front(0, "4") + "0 NOFILE\n" + front(1, "2"), "RG.."},
  });
}

TEST_CASE("colours are inherited, spelled and scoped", "[ldraw]") {
  const std::string magenta = "0 !COLOUR Own CODE 4 VALUE #FF00FF EDGE #FFFF00\n";
  const std::string edge = "0 FILE edge\n2 24 0 5.5 0 10 5.5 0\n";
  checkBoards({
      {"main colour", put(0, "16") + put(1, "4"), "WR.."},
      {"edges by value, by code, direct and of the main colour",
       "0 FILE m\n" + put(0, "4", "edge") + put(1, "1", "edge") + put(2, "2", "edge") + put(3, "16", "edge") + edge,
       "CYMK"},
      {"an edge with an alpha, as LPub3D writes it",
       "0 FILE m\n0 !COLOUR Faded CODE 1004 VALUE #FF0000 EDGE #0000FF80\n" + put(0, "1004", "edge") + edge, "B..."},
      {"24 on a face", "0 FILE m\n" + put(0, "4", "a") + "0 FILE a\n" + front(0, "24"), "C..."},
      {"direct", put(0, "0x2FF00FF") + put(1, "33619712") + put(2, "#00FFFF") + put(3, "0x30000FF"), "MGCb"},
      {"dithered", put(0, "0x4F00F00") + put(1, "0x50F0000") + put(2, "0x600000F") + put(3, "0x7000000"), "Rgb."},
      {"blends, unless listed", put(0, "460") + put(2, "272"), "R.M."},
      {"from its line on", put(0, "4") + magenta + put(1, "4") + front(2, "4"), "RMM."},
      {"into files, not out of them",
       "0 FILE m\n" + put(0, "16", "a") + put(1, "16", "b") + put(2, "4") + "0 FILE a\n" + magenta + put(0, "16", "b") +
           "0 FILE b\n" + front(0, "4"),
       "MRR."},
      {"16 keeps the caller's meaning", "0 FILE m\n" + put(0, "4", "a") + "0 FILE a\n" + magenta + put(0, "16"),
       "R..."},
      {"its own edge", "0 FILE m\n" + magenta + put(0, "4", "edge") + edge, "Y..."},
      {"tags in any case", "0 !colour A code 900 value 0x00ff00 edge 4 alpha 99\n" + put(0, "900"), "g..."},
      {"a grain's alpha is not the colour's",
       "0 !COLOUR A CODE 9 VALUE #00FF00 EDGE 4 MATERIAL SPECKLE VALUE #00FF00 ALPHA 9 FRACTION .4 SIZE 1\n" +
           put(0, "9"),
       "G..."},
      {"16 cannot be defined", "0 !COLOUR A CODE 16 VALUE #00FF00 EDGE 4\n" + put(0, "16"), "W..."},
      {"unknown", put(0, "4") + put(1, "9876") + put(2, "9876"), "R??.", "case.ldr:2: warning: unknown colour 9876"},
      {"a bad definition", "0 !COLOUR A CODE 4 VALUE green\n" + put(0, "4"), "R...", "skipped a !COLOUR"},
  });
  // Entries 12 and 15 of the old table, FF0000 and FFFFFF.
  CHECK(render(load(put(0, "463")), boardOptions()).image.at(5, 5) == Rgba{255, 127, 127, 255});
}

TEST_CASE("flexible parts draw what was generated, and say when nothing was", "[ldraw]") {
  const std::string ldcad = "0 FILE m\n" + put(0, "4") + put(1, "2", "hose.ldr") +
                            "0 FILE hose.ldr\n0 UNOFFICIAL PART\n0 !LDCAD CONTENT [type=path]\n"
                            "0 !LDCAD PATH_POINT [type=bezier]\n";
  const std::string lsynth = "0 SYNTH BEGIN RUBBER_BAND 2\n" + put(0, "4");
  checkBoards({
      {"LDCad", ldcad + "0 !LDCAD GENERATED [generator=x]\n" + put(0, "16"), "RG.."},
      {"LDCad without geometry", ldcad, "R...", "case.ldr:7: warning: a flexible part was saved without", false},
      {"LSynth", lsynth + "0 SYNTH SYNTHESIZED BEGIN\n" + put(1, "2") + "0 SYNTH SYNTHESIZED END\n0 SYNTH END\n",
       "RG.."},
      {"LSynth never run", lsynth + "0 SYNTH END\n", "R...", "case.ldr:1: warning: a flexible part is not drawn",
       false},
      {"MLCad never run", "0 MLCAD FLEXHOSE 4 0 0 0\n" + put(0, "4"), "R...", "never generated", false},
      {"MLCad", "0 MLCAD FLEXHOSE 4 0 0 0\n0 MLCAD SKIP_BEGIN\n" + put(0, "4") + "0 MLCAD SKIP_END\n", "R..."},
      {"LeoCAD", "0 !LEOCAD SYNTH CONTROL_POINT 1 0 0\n" + put(0, "4"), "R...", "drawn unbent"},
  });
}

TEST_CASE("info counts the model as authored", "[ldraw]") {
  const std::string text = "0 FILE main.ldr\n0 My  title\n" + put(0, "4") + "0 STEP\n" + put(1, "4", "Sub.ldr") +
                           put(2, "4", "Sub.ldr") + put(3, "4", "Absent.dat") + "0 STEP\n0 FILE Sub.ldr\n" +
                           put(0, "16", "own.dat") + "2 24 0 0 0 0 0 7\n5 24 0 0 0 1 0 0 0 99 0 0 0 99\n" +
                           "0 FILE own.dat\n0 !LDRAW_ORG Unofficial_Shortcut\n" + put(0, "16") + put(0, "16");
  const ModelInfo info = load(text).info();
  CHECK(info.title == "My  title");
  CHECK(info.triangles == 10);
  CHECK(info.lines == 2);
  CHECK(info.optionalLines == 2);
  CHECK(info.parts == 3);
  CHECK(info.steps == 2);
  CHECK(info.submodels == std::vector<std::string>{"Sub.ldr"});
  CHECK(info.missing == std::vector<std::string>{"Absent.dat"});
  CHECK(info.boundsMax == Vector3{30, 10, 7});
}

}  // namespace brickshot::test
