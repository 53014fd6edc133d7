#include <fmt/format.h>

#include <array>
#include <cmath>

#include "apps/check/report.hpp"
#include "brickshot/render.hpp"
#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "helpers/scratch.hpp"

namespace brickshot::test {
namespace {

using Texts = std::vector<std::string>;

const std::string kPartHeader = "0 !LDRAW_ORG Part\n0 BFC CERTIFY CCW\n";
const std::string kSubpartHeader = "0 !LDRAW_ORG Subpart\n0 BFC CERTIFY CCW\n";
const std::string kInPlace = "1 16 0 0 0 1 0 0 0 1 0 0 0 1 ";
/// A cube from -10,0,-10 to 10,20,10 without its top, and the top.
const std::string kOpenCube = "1 16 0 0 0 10 0 0 0 20 0 0 0 10 box5.dat\n";
const std::string kLid = "4 16 -10 0 -10 10 0 -10 10 0 10 -10 0 10\n";
const std::string kReversedLid = "4 16 -10 0 10 10 0 10 10 0 -10 -10 0 -10\n";

/// The top in two pieces, with a slit between them.
std::string slitLid(double width) {
  return fmt::format("4 16 -10 0 -10 0 0 -10 0 0 10 -10 0 10\n4 16 {0} 0 -10 10 0 -10 10 0 10 {0} 0 10\n", width);
}

/// Each finding as "kind line", with " < line" for each reference that leads to it.
Texts findingsIn(const std::string& text, const InspectionOptions& settings = {}) {
  const Scratch scratch;
  const Library library({sourcePath("scenes/ldraw")});
  const InspectionResult result = Inspection::fromFile(library, scratch.write("part.dat", text)).run(settings);
  Texts texts;
  for (const auto& finding : result.findings) {
    texts.push_back(fmt::format("{} {}", check::nameOf(finding.kind), finding.line));
    for (const Finding::Link& link : finding.chain) texts.back() += fmt::format(" < {}", link.line);
  }
  return texts;
}

std::string replacedOnce(std::string text, const std::string& old, const std::string& with) {
  return text.replace(text.find(old), old.size(), with);
}

ProgramResult runCheckIn(const Scratch& scratch, Texts arguments, const std::string& input = "") {
  arguments.insert(arguments.begin(), {"check", "--library", sourcePath("scenes/ldraw")});
  return runProgram(arguments, {.input = input, .folder = scratch.path()});
}

}  // namespace

TEST_CASE("A reversed face is blamed on its own line", "[check]") {
  CHECK(findingsIn(kPartHeader + kOpenCube + kLid).empty());
  CHECK(findingsIn(kPartHeader + kOpenCube + kReversedLid) == Texts{"reversed-face 4"});
  CHECK(findingsIn(kPartHeader + kOpenCube + "0 BFC CW\n" + kReversedLid).empty());
  CHECK(findingsIn(kPartHeader + kOpenCube + "0 BFC NOCLIP\n" + kReversedLid).empty());
  CHECK(findingsIn(kOpenCube + kReversedLid).empty());
  // A front in the same plane covers it, whichever comes first.
  CHECK(findingsIn(kPartHeader + kOpenCube + kLid + kReversedLid).empty());
  CHECK(findingsIn(kPartHeader + kOpenCube + kReversedLid + kLid).empty());
}

TEST_CASE("A tiny reversed face is found on a huge part, far from the origin", "[check]") {
  const std::string tiny = "3 16 0 -0.1 0 0 -0.1 0.5 0.5 -0.1 0\n";
  CHECK(findingsIn("0 FILE a\n" + kPartHeader + "1 16 90000 0 0 1 0 0 0 1 0 0 0 1 b\n0 FILE b\n" + kSubpartHeader +
                   "1 16 0 10 0 500 0 0 0 10 0 0 0 500 box.dat\n" + tiny) == Texts{"reversed-face 9 < 4"});
}

TEST_CASE("A fault in a subfile is said once, with its chain of references", "[check]") {
  CHECK(findingsIn("0 FILE a\n" + kPartHeader + kInPlace + "b\n0 FILE b\n" + kSubpartHeader + kInPlace +
                   "c\n1 16 40 0 0 -1 0 0 0 1 0 0 0 1 c\n0 FILE c\n" + kSubpartHeader + kOpenCube + kReversedLid) ==
        Texts{"reversed-face 14 < 4 < 8"});
}

TEST_CASE("A subfile that is inside out is blamed on its reference", "[check]") {
  const std::string brick = fileBytes(sourcePath("scenes/ldraw/parts/3005.dat"));
  CHECK(findingsIn(brick).empty());
  CHECK(findingsIn(replacedOnce(brick, "0 BFC INVERTNEXT", "")) == Texts{"inside-out 9"});
  CHECK(findingsIn(replacedOnce(brick, "1 16 0 0 0  1", "0 BFC INVERTNEXT\n1 16 0 0 0  1")) == Texts{"inside-out 15"});
  CHECK(findingsIn(kPartHeader + "0 BFC INVERTNEXT\n" + kInPlace + "3001.dat\n") == Texts{"inside-out 4"});
  CHECK(findingsIn(kPartHeader + "1 16 0 0 0 -1 0 0 0 1 0 0 0 1 3001.dat\n").empty());
}

TEST_CASE("Holes are reported, and hairline gaps are not", "[check]") {
  const Texts hole{"open-surface 3"};
  CHECK(findingsIn(kPartHeader + kOpenCube) == hole);
  CHECK(findingsIn(kPartHeader + kOpenCube + slitLid(2)).at(0) == hole[0]);
  for (const double width : {0.001, 0.01, 0.1, 0.25})
    CHECK(findingsIn(kPartHeader + kOpenCube + slitLid(width)).empty());
  CHECK(findingsIn(kPartHeader + kOpenCube + slitLid(2), {.gap = 3}).empty());
  // A lid that floats, and one that overhangs.
  CHECK(findingsIn(kPartHeader + kOpenCube + "4 16 -10 -.1 -10 10 -.1 -10 10 -.1 10 -10 -.1 10\n").empty());
  CHECK(findingsIn(kPartHeader + kOpenCube + "4 16 -10.1 0 -10.1 10.1 0 -10.1 10.1 0 10.1 -10.1 0 10.1\n").empty());
}

TEST_CASE("A subpart may be open, but its faces must agree", "[check]") {
  const std::string cubeAndHalfALid = kSubpartHeader + kOpenCube + "3 16 -10 0 -10 10 0 -10 10 0 10\n";
  CHECK(findingsIn(cubeAndHalfALid).empty());
  CHECK(findingsIn(kSubpartHeader + kOpenCube + "3 16 10 0 10 10 0 -10 -10 0 -10\n") == Texts{"reversed-face 4"});
  CHECK(findingsIn(kSubpartHeader + "0 BFC INVERTNEXT\n" + kInPlace + "4-4cyli.dat\n").empty());
  // The hole that a missing file leaves is no fault of its own.
  CHECK(findingsIn(kPartHeader + kOpenCube + kInPlace + "absent.dat\n") == Texts{"incomplete 4"});
}

TEST_CASE("A part in a model is judged alone", "[check]") {
  CHECK(findingsIn("0 FILE a\n" + kInPlace + "b\n1 16 0 -4 0 1 0 0 0 1 0 0 0 1 3001.dat\n0 FILE b\n" + kPartHeader +
                   kOpenCube + kReversedLid) == Texts{"reversed-face 8 < 2"});
}

TEST_CASE("An embedded part is judged even without its header", "[check]") {
  CHECK(findingsIn("0 FILE a.ldr\n" + kInPlace + "b.dat\n0 FILE b.dat\n0 BFC CERTIFY CCW\n" + kOpenCube +
                   kReversedLid) == Texts{"reversed-face 6 < 2"});
}

TEST_CASE("Misplaced BFC statements are reported at their lines", "[check]") {
  const std::string line = "2 24 0 0 0 1 1 1\n";
  const std::string box = kInPlace + "box.dat\n";
  const std::vector<std::pair<std::string, int>> faulty{
      {"0 BFC CERTIFY\n0 BFC INVERTNEXT\n" + line, 2},
      {"0 BFC CERTIFY\n0 BFC INVERTNEXT\n0 // a comment\n" + box, 2},
      {"0 BFC CERTIFY\n0 BFC INVERTNEXT\n0 BFC CW\n" + box, 2},
      {"0 BFC CERTIFY\n" + line + "0 BFC INVERTNEXT\n", 3},
      {line + "0 BFC CERTIFY\n0 BFC CW\n" + line, 2},
      {"0 BFC CERTIFY\n" + line + "0 BFC CERTIFY CW\n", 3},
      {line + "0 BFC INVERTNEXT\n" + box, 2},
      {"0 BFC NOCERTIFY\n0 BFC CW\n" + line, 2},
      {"0 BFC CERTIFY\n0 BFC NOCERTIFY\n" + line, 2},
      {"0 BFC CERTIFY CW CCW\n" + line, 1},
      {"0 BFC CERTIFY\n0 BFC SIDEWAYS\n" + line, 2},
      {"0 BFC certify\n" + line, 1},
      {"0 bfc CERTIFY\n" + line + "0 BFC CW\n", 1},
      {"0 BFC\n" + line, 1},
  };
  for (const auto& [text, number] : faulty) {
    CAPTURE(text);
    CHECK(findingsIn(text) == Texts{fmt::format("bfc-statement {}", number)});
  }
  CHECK(findingsIn("0 bfc was added later\n0 BFC CERTIFY CLIP CW\n0 BFC NOCLIP\n0 BFC INVERTNEXT\n\n" + box).empty());
}

TEST_CASE("Bad quads are told apart", "[check]") {
  CHECK(findingsIn("4 16 0 0 0 10 0 0 10 0 10 0 0 10\n"
                   "4 16 0 0 0 10 0 0 0 0 10 10 0 10\n"
                   "4 16 0 0 0 10 0 10 10 0 0 0 0 10\n"
                   "4 16 0 0 0 10 0 0 2 0 2 0 0 10\n"
                   "4 16 0 0 0 10 0 0 10 0.4 10 0 0 10\n"
                   "4 16 0 0 0 10 0 0 10 0.3 10 0 0 10\n"
                   "4 16 0 0 0 10 0 0 5 0 5 0 0 10\n"
                   "4 16 0 0 0 10 0 0 0 0 0 0 0 10\n") == Texts{"bow-tie-quad 2", "bow-tie-quad 3", "concave-quad 4",
                                                                "warped-quad 5", "degenerate-quad 7",
                                                                "degenerate-quad 8"});
  CHECK(findingsIn("4 16 0 0 0 10 0 0 10 0.3 10 0 0 10\n", {.warp = 1}) == Texts{"warped-quad 1"});
  CHECK(findingsIn("4 16 1 1 1 1 1 1 1 1 1 1 1 1\n") == Texts{"degenerate-quad 1"});
}

TEST_CASE("An inspection gives the model that loading gives, and refuses bad tolerances", "[check]") {
  const Scratch scratch;
  const Library library({sourcePath("scenes/ldraw")});
  const std::string path = scratch.write("part.dat", kPartHeader + kOpenCube + kReversedLid);
  Inspection inspection = Inspection::fromFile(library, path);
  CHECK(inspection.files() == Texts{path});
  CHECK_THROWS_WITH(inspection.run({.gap = -1}), containing("gap"));
  CHECK_THROWS_WITH(inspection.run({.warp = std::nan("")}), containing("warp"));
  const std::optional<Model> model = std::move(inspection).toModel();
  REQUIRE(model);
  CHECK(encodePng(render(*model, {}).image) == encodePng(render(Model::fromFile(library, path), {}).image));
  CHECK_FALSE(Inspection::fromFile(library, scratch.write("empty.dat", kPartHeader)).toModel());
}

TEST_CASE("Fine curves change no finding", "[check]") {
  const Scratch scratch;
  const Library library({sourcePath("scenes/ldraw")});
  const std::string path = scratch.write("part.dat", kPartHeader + "0 BFC INVERTNEXT\n" + kInPlace + "stud.dat\n");
  LoadOptions fine;
  fine.curves = Curves::Fine;
  const auto reportOf = [&](const LoadOptions& load) {
    return check::jsonReport(std::array{check::Verdict{Inspection::fromFile(library, path, load).run(), path}});
  };
  CHECK_THAT(reportOf({}), containing("faulty"));
  CHECK(reportOf(fine) == reportOf({}));
}

TEST_CASE("Library files that are merely used are read only with --deep", "[check]") {
  const Scratch scratch;
  const std::string bowTie = "4 16 0 0 0 10 0 0 0 0 10 10 0 10\n";
  scratch.write("ldraw/p/knot.dat", bowTie);
  scratch.write("ldraw/parts/s/1s01.dat", bowTie + kInPlace + "knot.dat\n");
  scratch.write("ldraw/parts/1.dat", kInPlace + "s\\1s01.dat\n");
  scratch.write("mine.dat", kInPlace + "s\\1s01.dat\n");
  CHECK(runCheckIn(scratch, {"-l", "ldraw", "mine.dat"}).status == 0);
  CHECK_THAT(runCheckIn(scratch, {"-l", "ldraw", "mine.dat", "--deep"}).out, containing("2 findings in 1 of 1 file"));
  for (const std::string part : {"1", "ldraw/parts/1.dat"})
    CHECK_THAT(runCheckIn(scratch, {"-l", "ldraw", part}).out, containing("1 finding in 1 of 1 file"));
}

TEST_CASE("check reports, draws and exits as documented", "[check]") {
  const Scratch scratch;
  const std::string faulty =
      "0 FILE a\n" + kPartHeader + kInPlace + "b\n0 FILE b\n" + kSubpartHeader + kOpenCube + kReversedLid;
  scratch.write("new/bad.mpd", faulty);
  scratch.write("new/good.dat", kPartHeader + kOpenCube + kLid);

  const ProgramResult all = runCheckIn(scratch, {"--all-parts"});
  CHECK(all.status == 0);
  CHECK_THAT(all.out, containing("no findings in"));

  const ProgramResult folder = runCheckIn(scratch, {"new", "absent", "--json", "report.json", "-o", "pictures"});
  CHECK(folder.status == 2);
  CHECK(folder.out ==
        "new/bad.mpd:9: reversed-face: back face visible from outside: reverse the order of its corners\n"
        "    via new/bad.mpd:4 (b)\n"
        "1 finding in 1 of 2 files; 1 more could not be checked\n");
  CHECK(scratch.read("report.json") == fileBytes(sourcePath("tests/check/samples/report-1.json")));
  CHECK_FALSE(std::filesystem::exists(scratch / "pictures/good.png"));
  CHECK(decodePng(scratch.read("pictures/bad.png")).width() == 512);

  const ProgramResult piped = runCheckIn(scratch, {"-", "-o", "-", "--size", "100"}, faulty);
  CHECK(piped.status == 1);
  const Rgba middle = decodePng(piped.out).at(30, 70);
  CHECK(middle.r > 2 * middle.g);

  scratch.write("notes.dat", "These are notes.\n");
  for (const Texts& wrong : {Texts{},
                             {"notes.dat"},
                             {"3001", "--gap", "-1"},
                             {"new", "-o", "one.png"},
                             {"--json", "new/good.dat", "new/bad.mpd"},
                             {"-o", "new/good.dat", "new/bad.mpd"},
                             {"new/good.dat", "--json", "new/good.dat"}})
    CHECK(runCheckIn(scratch, wrong).status == 2);
  CHECK(scratch.read("new/good.dat").starts_with("0 "));
}

}  // namespace brickshot::test
