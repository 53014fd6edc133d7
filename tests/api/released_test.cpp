// A program as it was written against release 1.0.0. It must compile and run unchanged: never adapt it to the headers.

#include <brickshot/brickshot.hpp>
#include <future>
#include <tuple>

#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"

using namespace brickshot;  // NOLINT(google-build-using-namespace): programs do.

namespace {

// Names that a program may well have taken for itself.
struct Scene {
  Model model;
};
struct Mesh {};
struct Color {};
struct Step {};
struct Transform {};
[[maybe_unused]] constexpr std::tuple<Mesh, Color, Step, Transform> kUnambiguous;

// Taking their addresses fails once a function has an overload or another parameter.
constexpr auto kRender = &render;
constexpr Rendering (*kTypedRender)(const Model&, const RenderOptions&) = kRender;
constexpr void (*kWithThreads)(int, const std::function<void()>&) = &withThreads;
constexpr auto kToString = &toString;
constexpr std::string (*kEncodePng)(const Image&) = &encodePng;
constexpr Model (*kFromPart)(const Library&, std::string_view, const LoadOptions&) = &Model::fromPart;

// Such a program lists every member that there was, and no more.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

LoadOptions loadOptionsInOrder() {
  return {"", Studs::Plain, Curves::Normal, Limits{1U << 20U, 1U << 20U, 50, 1000000, 1000000, 100, 4096, 4096},
          [] { return false; }};
}

RenderOptions renderOptionsInOrder() {
  // clang-format off
  return {48, 32, View{20, 30}, std::nullopt, true, 30, std::nullopt, Fit::Drawn, 1.0, false,
          "4", Rgba{1, 2, 3, 255}, Shading::Unlit, Vector3{0, 0, 1}, false, false,
          Mode::Solid, 1, 0.0, Edges::Off, Rgba{}, OptionalLines::Off, true, 0,
          1, false, false, true, true, true, Simd::Scalar, true, [] { return false; }};
  // clang-format on
}

LibraryOptions libraryOptionsInOrder() {
  return {1U << 20U, ""};
}

#pragma GCC diagnostic pop

}  // namespace

TEST_CASE("a program written for the first release still works", "[api]") {
  const Library library({test::sourcePath("scenes/ldraw")}, libraryOptionsInOrder());
  CHECK(library.partTitle(library.partNames().at(0)).size() > 3);
  const auto [code, name, value] = library.colors().at(0);
  CHECK((code == 0 && name == "Black" && value.a == 255));

  const Scene scene{kFromPart(library, "3001", loadOptionsInOrder())};
  const ModelInfo info = scene.model.info();
  CHECK((info.parts == 1 && info.steps == 1 && info.boundsMax[0] == 40 && scene.model.complete()));

  Rendering rendering;
  kWithThreads(2, [&] {
    rendering = std::async(std::launch::deferred, kTypedRender, scene.model, renderOptionsInOrder()).get();
  });
  CHECK((rendering.image.width() == 48 && rendering.image.height() == 32 && rendering.projection.ortho));
  CHECK(rendering.image.at(0, 0) == Rgba{1, 2, 3, 255});
  CHECK(rendering.image.at(24, 16) == rendering.instances.at(0).color);
  CHECK(rendering.instances.at(0).colorCode == 4);
  CHECK((rendering.depth.size() == 1536 && rendering.normals.size() == 1536 && rendering.ids.size() == 1536));
  CHECK(rendering.stats.trianglesDrawn > 0);
  CHECK(decodePng(kEncodePng(rendering.image)) == rendering.image);
  CHECK(encodeJpeg(rendering.image, 80).starts_with("\xFF\xD8"));

  const test::Scratch scratch;
  saveImage(rendering.image, scratch / "a.png");
  CHECK(decodePng(scratch.read("a.png")) == rendering.image);
  const std::string text = "1 4 0 0 0 1 0 0 0 1 0 0 0 1 3001.dat\n1 4 0 0 0 1 0 0 0 1 0 0 0 1 absent.dat\n";
  CHECK(!Model::fromFile(library, scratch.write("a.ldr", text)).complete());
  CHECK(Model::open(library, "3001").diagnostics().empty());
  const auto [severity, file, line, message] = Model::fromMemory(library, text, "b.ldr").diagnostics().at(0);
  CHECK(kToString({severity, file, line, message}) == "b.ldr:2: warning: cannot find 'absent.dat'");
  try {
    Model::fromPart(library, "absent");
    FAIL("it loaded");
  } catch (const Error& error) {
    CHECK(Error(error.kind(), error.what()).kind() == ErrorKind::NotFound);
  }
}
