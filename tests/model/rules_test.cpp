#include <cmath>

#include "helpers/board.hpp"
#include "helpers/catch.hpp"

namespace brickshot::test {
namespace {

std::string cellsAtStep(const Model& model, int step) {
  RenderOptions options = boardOptions();
  options.step = step;
  return cells(model, options);
}

void checkDirection(const Vector3& actual, const Vector3& expected) {
  for (std::size_t axis = 0; axis < 3; ++axis) CHECK(actual.at(axis) == Approx(expected.at(axis)).margin(1e-5));
}

}  // namespace

TEST_CASE("BFC statements set winding and clipping within a file", "[model]") {
  const std::string both = front(0, "4") + back(1, "2");
  const std::string again = front(2, "1") + back(3, "14");
  checkBoards({
      {"no statement", both, "RG.."},
      {"CERTIFY", "0 BFC CERTIFY\n" + both, "R..."},
      {"CERTIFY CW", "0 BFC CERTIFY CW\n" + both, ".G.."},
      {"any order and blanks", "0  BFC\tCW CLIP  CERTIFY\n" + both, ".G.."},
      {"implied", "0 BFC CCW\n" + both, "R..."},
      {"lower case", "0 bfc certify\n" + both, "RG.."},
      {"NOCERTIFY", "0 BFC NOCERTIFY\n0 BFC CW\n" + both, "RG.."},
      {"too late", both + "0 BFC CERTIFY\n" + again, "RGBY"},
      {"winding changes", "0 BFC CERTIFY\n" + both + "0 BFC CW\n" + again, "R..Y"},
      {"NOCLIP and CLIP", "0 BFC CERTIFY NOCLIP\n" + both + "0 BFC CLIP\n" + again, "RGB."},
      {"contradiction", "0 BFC CERTIFY\n" + both + "0 BFC NOCERTIFY\n", "RG..", "case.ldr:4: warning: BFC NOCERTIFY"},
      {"unknown option", "0 BFC CERTIFY SIDEWAYS\n" + both, "RG..", "unknown BFC option 'SIDEWAYS'"},
      {"clear faces show their backs", "0 BFC CERTIFY\n" + back(0, "36") + back(1, "4"), "r..."},
  });
}

TEST_CASE("BFC state accumulates down the tree", "[model]") {
  // A part is flattened into one mesh, and a model places its files one by one.
  const std::string header = GENERATE(as<std::string>(), "", "0 !LDRAW_ORG Part\n");
  // A primitive joins the mesh around it, and a stud is shared between meshes.
  const std::string leaf = GENERATE(as<std::string>(), "leaf.ldr", "leaf.dat", "stud9.dat");
  CAPTURE(header, leaf);
  const std::string certify = "0 BFC CERTIFY\n";
  const std::string invert = "0 BFC INVERTNEXT\n";
  const std::string pair = put(0, "4", leaf) + putTurned(1, "2", leaf);
  const auto model = [&](const std::string& main, const std::string& middle = "") {
    return "0 FILE main\n" + header + main + "0 FILE middle\n" + middle + "0 FILE " + leaf + '\n' +
           (leaf.ends_with(".dat") ? "0 !LDRAW_ORG Primitive\n" : "") + certify + front(0, "16");
  };
  const std::string middle = put(0, "16", "middle");
  const std::string parts = put(2, "1") + putTurned(3, "14", "tile.dat");
  checkBoards({
      {"certified throughout", model(certify + pair), "R..."},
      {"winding is not inherited", model("0 BFC CERTIFY CW\n" + pair), "R..."},
      {"an uncertified file frees all but parts", model(pair + parts), "RGB."},
      {"an uncertified link", model(certify + middle, pair + parts), "RGB."},
      {"NOCLIP is inherited, but not by parts", model("0 BFC NOCLIP\n" + middle, certify + pair + parts), "RGB."},
      {"INVERTNEXT, once", model(certify + invert + putTurned(2, "1", leaf) + pair), "R.B."},
      {"INVERTNEXT over blank lines", model(certify + invert + "\n \n" + pair), "...."},
      {"INVERTNEXT cancelled by a comment", model(certify + invert + "0 //\n" + pair), "R..."},
      {"INVERTNEXT cancelled by a polygon", model(certify + invert + front(2, "1") + pair), "R.B."},
      {"INVERTNEXT is inherited", model(certify + invert + middle, certify + pair + parts), ".G.Y"},
      {"INVERTNEXT twice", model(certify + invert + middle, certify + invert + pair), "RG.."},
      {"INVERTNEXT needs a certified file", model("0 BFC NOCERTIFY\n" + invert + parts), "..B."},
      {"a mirror is no inversion", model(certify + putMirrored(1, "16", "middle"), certify + pair), ".R.."},
      {"two mirrors", model(certify + putMirrored(0, "4", "middle"), certify + putMirrored(0, "16", leaf)), "R..."},
      {"mirrored and inverted", model(certify + invert + putMirrored(1, "16", "middle"), certify + pair), "G..."},
      {"singular", model(certify + "1 16 0 0 0 1 0 0 0 1 0 0 0 0 middle\n", certify + pair + parts), "RGBY"},
  });
}

TEST_CASE("optional lines show where both control points lie on one side", "[model]") {
  checkBoards({
      {"same side, opposite sides, one on the line, far away",
       "5 4 0 5.5 0 10 5.5 0 0 9 0 5 7 3\n5 2 10 5.5 0 20 5.5 0 10 9 0 15 1 0\n"
       "5 1 20 5.5 0 30 5.5 0 25 5.5 9 20 1 0\n5 14 30 5.5 0 40 5.5 0 0 1e6 -1e6 9e5 7 0\n",
       "R.BY"},
  });
}

TEST_CASE("geometry is drawn as it is found", "[model]") {
  const std::string certify = "0 BFC CERTIFY\n";
  checkBoards({
      {"bow-tie across", certify + "4 4 0 0 0 40 10 0 0 10 0 40 0 0\n", "RRRR"},
      {"bow-tie along", certify + "4 4 0 0 0 0 10 0 40 0 0 40 10 0\n", "RRRR"},
      {"concave at the second corner", certify + "4 4 0 -5 0 20 5 0 0 15 0 40 5 0\n", "..RR"},
      {"concave at the first corner", certify + "4 4 20 5 0 0 15 0 40 5 0 0 -5 0\n", "..RR"},
      {"warped", certify + "4 4 0 0 0 0 10 3 40 10 0 40 0 3\n", "RRRR"},
      {"a repeated corner", certify + "4 4 0 0 0 0 0 0 0 25 0 25 0 0\n", "RR.."},
      {"no area", front(0, "4") + "3 2 10 5.5 0 20 5.5 0 30 5.5 0\n4 2 5 5 0 5 5 0 5 5 0 5 5 0\n", "R..."},
      {"a matrix of zeros", front(0, "4") + "1 2 15 5 0 0 0 0 0 0 0 0 0 0 tile.dat\n", "R..."},
  });
}

TEST_CASE("a model far from the origin looks the same", "[model]") {
  const auto picture = [](const std::string& x) {
    RenderOptions options;
    options.width = options.height = 64;
    const std::string text =
        "1 4 " + x + "0 0 0 1 0 0 0 1 0 0 0 1 tile.dat\n3 2 " + x + "0 0 2 " + x + "0.25 9 9 " + x + "8 0 9\n";
    return render(load(text), options).image;
  };
  CHECK((picture("") == picture("100000000")));
}

TEST_CASE("metas hide what editors hide", "[model]") {
  const std::string inner = "0 FILE m\n" + put(0, "16", "a") + "0 FILE a\n" + put(0, "4");
  checkBoards({
      {"MLCAD HIDE", put(0, "4") + "0 MLCAD HIDE " + put(1, "2"), "R..."},
      {"LeoCAD HIDDEN", "0 !LEOCAD PIECE HIDDEN\n0 !LEOCAD PIECE NAME x\n" + put(0, "4") + put(1, "2"), ".G.."},
      {"STEP_HIDE in a submodel", inner + "0 !LEOCAD PIECE STEP_HIDE 9\n" + put(1, "2"), "R..."},
      {"GHOST in the viewed file", put(0, "4") + "0 GHOST " + put(1, "2"), "RG.."},
      {"GHOST in a submodel", inner + "0 GHOST " + put(1, "2"), "R..."},
      {"CLEAR", put(0, "4") + front(1, "2") + "0 CLEAR\n" + front(2, "1"), "..B."},
      {"CLEAR stays in its file", "0 FILE m\n" + put(3, "14") + inner.substr(9) + "0 CLEAR\n" + put(1, "2"), ".G.Y"},
      {"titles are not metas", put(0, "4") + "0 CLEAR windscreen\n0 GHOST HOUSE\n0 GHOST CLEAR\n0 STEP LADDER\n",
       "R..."},
      {"metas that add nothing", put(0, "4") + "0 WRITE a\n0 PRINT b\n0 PAUSE\n0 SAVE\n", "R..."},
      {"buffers are per file",
       "0 FILE m\n" + put(3, "14") + "0 BUFEXCHG A STORE\n" + inner.substr(9) + "0 BUFEXCHG A RETRIEVE\n", "...Y"},
      {"a bad BUFEXCHG", put(0, "4") + "0 BUFEXCHG RETRIEVE\n", "R...", "skipped a BUFEXCHG"},
  });
}

TEST_CASE("each step shows the model as it then stands", "[model]") {
  const std::string step = "0 STEP\n";
  const std::vector<std::pair<std::string, std::vector<std::string>>> cases{
      {put(0, "4") + step + front(1, "2") + "0 ROTSTEP 0 9 0\n" + put(2, "1") + step, {"R...", "RG..", "RGB."}},
      {front(0, "4") + step + "0 CLEAR\n" + front(1, "2"), {"R...", ".G.."}},
      {put(0, "4") + "0 !LEOCAD PIECE STEP_HIDE 2\n" + put(1, "2", "face.dat") + front(2, "1") + step + put(3, "14"),
       {"RGB.", "R.BY"}},
      {put(0, "4") + "0 BUFEXCHG A STORE\n" + put(1, "2") + "0 BUFEXCHG B STORE\n" + step + "0 BUFEXCHG A RETRIEVE\n" +
           put(2, "1") + step + "0 BUFEXCHG B RETRIEVE\n",
       {"RG..", "R.B.", "RG.."}},
      {"0 FILE m\n" + put(0, "16", "a") + "0 FILE a\n" + put(0, "4") + step + put(1, "2"), {"RG.."}},
  };
  for (const auto& [text, steps] : cases) {
    INFO(text);
    const Model model = load(text);
    const int count = static_cast<int>(steps.size());
    REQUIRE(model.info().steps == count);
    for (int index = 0; index < count; ++index) CHECK(cellsAtStep(model, index + 1) == steps.at(index));
    CHECK(cells(model) == steps.back());
    CHECK_THAT(failureOf([&] { cellsAtStep(model, count + 1); }), containing("there is no step"));
  }
}

TEST_CASE("a part with a STEP in it stays one piece", "[model]") {
  RenderOptions options = boardOptions();
  options.idBuffer = true;
  const std::string part = "0 !LDRAW_ORG Part\n" + put(0, "16", "face.dat") + put(1, "16", "face.dat") + "0 STEP\n";
  CHECK(render(load(part), options).instances.size() == 1);
}

TEST_CASE("a submodel is drawn alone, in the main file's colours", "[model]") {
  const std::string text = "0 FILE m\n0 !COLOUR A CODE 900 VALUE #FF00FF EDGE 4\n" + put(0, "4") +
                           "0 FILE Left Wing.ldr\n" + put(1, "900") + "0 STEP\n0 GHOST " + put(2, "1");
  LoadOptions options;
  options.submodel = "left wing";
  CHECK(cells(load(text, options)) == ".MB.");
  CHECK(cellsAtStep(load(text, options), 1) == ".M..");
  options.submodel = "tail";
  CHECK_THAT(failureOf([&] { load(text, options); }), containing("no submodel 'tail'; it has Left Wing.ldr"));
}

TEST_CASE("ROTSTEP and !PREVIEW set the view, unless one is given", "[model]") {
  const auto forward = [](const Model& model, int step, std::optional<View> view = {}) {
    RenderOptions options;
    options.width = options.height = 8;
    options.step = step;
    options.view = view;
    return render(model, options).projection.forward;
  };
  // The last row of the view's matrix.
  const Vector3 usual{-0.612372, 0.5, 0.612372};
  const Vector3 turned{-0.612372, 0.5, -0.612372};
  const Model model =
      load(put(0, "4") + "0 STEP\n0 ROTSTEP 0 90 0\n0 STEP\n0 ROTSTEP 0 0 0 ABS\n0 ROTSTEP 0 90 0 ADD\n" +
           "0 ROTSTEP 90 0 90 ABS\n0 ROTSTEP 0 90 0 REL\n0 ROTSTEP END\n");
  const std::vector<Vector3> expected{usual, turned, turned, {0, 0, 1}, {-1, 0, 0}, {1, 0, 0}, turned, usual};
  for (std::size_t index = 0; index < expected.size(); ++index) {
    INFO(index + 1);
    checkDirection(forward(model, static_cast<int>(index + 1)), expected[index]);
  }
  checkDirection(forward(model, 2, View{0, 0}), {0, 0, 1});

  const Model posed = load("0 !PREVIEW 16 0 0 0 0 0 1 0 1 0 -1 0 0\n" + front(0, "16"));
  checkDirection(forward(posed, 1), turned);
  checkDirection(forward(posed, 1, View{}), usual);
}

}  // namespace brickshot::test
