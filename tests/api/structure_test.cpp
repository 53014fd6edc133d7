#include "helpers/board.hpp"
#include "helpers/catch.hpp"

namespace brickshot::test {
namespace {

std::string namesAndColors(const std::vector<PlacedPart>& parts) {
  std::string text;
  for (const PlacedPart& part : parts) text += part.name + ":" + std::to_string(part.color.code) + " ";
  return text;
}

}  // namespace

TEST_CASE("placed parts come in file order with their whole transforms and colours", "[api]") {
  const Model model = load("0 FILE m\n" + put(0, "16") + "0 STEP\n1 4 100 0 0 0 0 1 0 1 0 -1 0 0 Wing.ldr\n" +
                           "0 FILE wing.ldr\n0 Left wing\n1 16 10 20 30 2 0 0 0 1 0 0 0 1 tile.dat\n0 STEP\n" +
                           put(0, "1", "face.dat") + put(0, "2", "absent.dat"));
  const std::vector<PlacedPart> parts = placedParts(model);
  REQUIRE(namesAndColors(parts) == "tile.dat:16 Wing.ldr:4 tile.dat:4 face.dat:1 absent.dat:2 ");
  CHECK(!parts[0].parent);
  CHECK(parts[0].file == "parts/tile.dat");
  CHECK(parts[1].kind == PartKind::Model);
  CHECK(parts[1].title == "Left wing");
  CHECK(parts[1].file == "case.ldr");

  const PlacedPart& inner = parts[2];
  CHECK(inner.parent == std::optional<std::size_t>(1));
  CHECK(inner.kind == PartKind::Part);
  CHECK(inner.transform.offset == Vector3{130, 20, -10});
  CHECK(inner.transform.matrix == std::array<Vector3, 3>{{{0, 0, 1}, {0, 1, 0}, {-2, 0, 0}}});
  CHECK(inner.color.material.color == Rgba{255, 0, 0, 255});
  CHECK(inner.color.edge == Rgba{0, 255, 255, 255});
  CHECK((inner.step == 2 && inner.stepInParent == 1 && !inner.missing));
  CHECK((parts[3].step == 2 && parts[3].stepInParent == 2 && parts[3].kind == PartKind::Primitive));
  CHECK((parts[4].missing && parts[4].kind == PartKind::Part && parts[4].file.empty()));

  CHECK(namesAndColors(placedParts(model, 1)) == "tile.dat:16 ");
  CHECK_THAT(failureOf([&] { placedParts(model, 3); }), containing("there is no step 3"));
}

TEST_CASE("placed parts follow a file's own colours, and leave out what is hidden", "[api]") {
  const std::vector<PlacedPart> parts =
      placedParts(load("0 FILE m\n0 !COLOUR Odd CODE 4 VALUE #FF00FF EDGE 1 CHROME\n" + put(0, "16", "a") +
                       put(1, "0x2010203") + "0 BUFEXCHG A STORE\n" + put(2, "2") +
                       "0 BUFEXCHG A RETRIEVE\n0 FILE a\n" + put(0, "4") + "0 GHOST " + put(1, "2")));
  REQUIRE(parts.size() == 3);
  CHECK(parts[1].color.name == "Odd");
  CHECK(parts[1].color.material.finish == Finish::Chrome);
  CHECK(parts[1].color.edge == Rgba{0, 0, 255, 255});
  CHECK(parts[2].color.name == "#010203");
}

TEST_CASE("a bare part is one placed part, and a hose's segments are marked", "[api]") {
  const Model part = Model::fromPart(boardLibrary(), "tile");
  CHECK(part.kind() == PartKind::Part);
  CHECK(namesAndColors(placedParts(part)) == "tile.dat:16 ");

  const Model hose = load("0 SYNTH BEGIN HOSE 4\n" + put(0, "4") + "0 SYNTH SYNTHESIZED BEGIN\n" + put(1, "4") +
                          "0 SYNTH SYNTHESIZED END\n0 SYNTH END\n" + put(2, "4") + "0 MLCAD SKIP_BEGIN\n" +
                          put(3, "4") + "0 MLCAD SKIP_END\n" + put(0, "4"));
  CHECK(hose.kind() == PartKind::Model);
  std::string marks;
  for (const PlacedPart& placed : placedParts(hose)) marks += placed.generated ? 'g' : '.';
  CHECK(marks == ".g.g.");
}

TEST_CASE("the list of placed parts is held to the limit on instances", "[api]") {
  LoadOptions options;
  options.limits.instances = 3;
  const std::string loose = put(0, "4", "face.dat");
  const Model model = load(loose + loose + loose + loose, options);
  CHECK_THAT(failureOf([&] { placedParts(model); }), containing("the option 'max-instances'"));
}

TEST_CASE("build steps say what shows and from where", "[api]") {
  const std::vector<BuildStep> steps = buildSteps(
      load("0 STEP\n" + put(0, "4") + "0 ROTSTEP 0 0 0 ABS\n" + put(1, "4") + "0 STEP\n0 CLEAR\n0 ROTSTEP END\n"));
  REQUIRE(steps.size() == 4);
  std::string shows;
  for (const BuildStep& step : steps)
    shows += std::to_string(step.number) + (step.showsAnything ? "+" : "-") + (step.view ? "v" : "");
  CHECK(shows == "1-2+v3+v4-");
  CHECK(steps[2].view.value_or(ViewAxes{}).forward == Vector3{0, 0, 1});
  CHECK(steps[2].view.value_or(ViewAxes{}).right == Vector3{1, 0, 0});
}

}  // namespace brickshot::test
