#include <algorithm>
#include <cmath>
#include <mutex>
#include <set>
#include <thread>

#include "helpers/board.hpp"
#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"

namespace brickshot::test {
namespace {

Model demoModel(const LoadOptions& options = {}) {
  return Model::fromFile(Library({sourcePath("scenes/ldraw")}), sourcePath("scenes/demo.mpd"), options);
}

RenderOptions smallPicture() {
  RenderOptions options;
  options.width = 40;
  options.height = 30;
  return options;
}

std::string warningsAt(double scale, bool ortho) {
  RenderOptions options = smallPicture();
  options.view = View{0, 0};
  options.ortho = ortho;
  options.scale = scale;
  std::string text;
  for (const Diagnostic& warning : render(load(put(0, "4")), options).warnings) text += toString(warning);
  return text;
}

}  // namespace

TEST_CASE("a prepared scene draws what render draws, whichever options change", "[api]") {
  const Model model = demoModel();
  PictureOptions first{.load = {}, .render = smallPicture()};
  first.render.step = 3;
  const PreparedScene scene(model, first.render);
  const auto [name, value] = GENERATE(table<std::string, std::string>({{"view", "top"},
                                                                       {"size", "21x33"},
                                                                       {"light", "1,0,0"},
                                                                       {"step", "2"},
                                                                       {"fit", "model"},
                                                                       {"shadow", "on"},
                                                                       {"edges", "off"},
                                                                       {"edge-color", "red"},
                                                                       {"seams", "3"},
                                                                       {"fade", "on"},
                                                                       {"highlight", "on"},
                                                                       {"shading", "unlit"},
                                                                       {"mode", "lineart"}}));
  CAPTURE(name);
  PictureOptions changed = first;
  setOption(changed, name, value);
  const Image expected = render(model, changed.render).image;
  CHECK(scene.render(changed.render).image == expected);
  CHECK(!(scene.render(first.render).image == expected));
}

TEST_CASE("a scene is drawn into the caller's memory", "[api]") {
  RenderOptions options = smallPicture();
  options.shadow = GENERATE(false, true);
  options.background = GENERATE(Rgba{}, Rgba{9, 8, 7, 255});
  options.depthBuffer = options.idBuffer = options.normalBuffer = true;
  const PreparedScene scene(demoModel(), options);
  const Rendering expected = scene.render(options);

  constexpr std::size_t kStride = 43;
  constexpr Rgba kUntouched{1, 2, 3, 4};
  std::vector<Rgba> pixels(kStride * 29 + 40, kUntouched);
  std::vector<float> depth(expected.depth.size(), -1);
  std::vector<std::uint32_t> ids(expected.ids.size(), 99999);
  const Rendering drawn = scene.renderInto({.pixels = pixels, .stride = kStride, .depth = depth, .ids = ids}, options);
  std::size_t wrong = 0;
  for (std::size_t index = 0; index < pixels.size(); ++index) {
    const auto x = static_cast<int>(index % kStride);
    wrong += pixels[index] == (x < 40 ? expected.image.at(x, static_cast<int>(index / kStride)) : kUntouched) ? 0 : 1;
  }
  CHECK(wrong == 0);
  CHECK((depth == expected.depth && ids == expected.ids && drawn.normals == expected.normals));
  CHECK((drawn.image.width() == 0 && drawn.depth.empty() && drawn.ids.empty()));
  CHECK(std::ranges::equal(drawn.instances, expected.instances, {}, &InstanceLabel::box, &InstanceLabel::box));
}

TEST_CASE("a target that cannot hold the picture is refused", "[api]") {
  RenderOptions options = smallPicture();
  options.depthBuffer = true;
  const PreparedScene scene(load(put(0, "4")), options);
  std::vector<Rgba> pixels(1200);
  std::vector<float> depth(1199);
  const auto refusal = [&](const RenderTarget& target) {
    return failureOf([&] { scene.renderInto(target, options); });
  };
  CHECK(refusal({.pixels = pixels}).empty());
  CHECK_THAT(refusal({}), containing("too small"));
  CHECK_THAT(refusal({.pixels = std::span(pixels).first(1199)}), containing("too small"));
  for (const std::size_t stride : {std::size_t{39}, std::size_t{41}, ~std::size_t{0}})
    CHECK_THAT(refusal({.pixels = pixels, .stride = stride}), containing("too small"));
  CHECK_THAT(refusal({.pixels = pixels, .depth = depth}), containing("too small"));
  options.crop = true;
  CHECK_THAT(refusal({.pixels = pixels}), containing("the option 'crop'"));
}

TEST_CASE("a scene is measured at its step", "[api]") {
  const Model model = load("0 STEP\n" + put(0, "4") + "0 STEP\n" + put(2, "4"));
  RenderOptions options;
  const PreparedScene whole(model, options);
  CHECK((whole.bounds().low == Vector3{0, 0, 0} && whole.bounds().high == Vector3{30, 10, 0}));
  CHECK(whole.extentAlong({2, 1, 0}, {10, 0, 0}) == 50);
  CHECK(whole.radiusAround({0, -30, 0}) == 50);
  options.step = 2;
  CHECK(PreparedScene(model, options).bounds().high == Vector3{10, 10, 0});
  options.step = 1;
  const PreparedScene blank(model, options);
  CHECK((blank.empty() && blank.radiusAround({1, 2, 3}) == 0));
  CHECK_THAT(failureOf([&] { (void)blank.render(options); }), containing("nothing to draw at step 1"));
}

TEST_CASE("a view is fitted without what BBOX_IGNORE marks", "[api]") {
  const std::string next = "0 !LDVIEW BBOX_IGNORE NEXT\n";
  const std::string block =
      "0 !LDVIEW BBOX_IGNORE BEGIN\n" + put(2, "2") + front(3, "2") + "0 !LDVIEW BBOX_IGNORE END\n";
  const std::string text =
      GENERATE_COPY(next + put(3, "2") + put(0, "4"), front(0, "4") + next + front(3, "2"), block + front(0, "4"),
                    "0 FILE m\n" + put(0, "4") + next + put(0, "2", "a") + "0 FILE a\n" + put(3, "2"),
                    "0 FILE m\n" + put(0, "4", "a") + "0 FILE a\n" + put(0, "4") + block);
  CAPTURE(text);
  const Model model = load(text);
  CHECK(cells(model).back() == 'G');
  CHECK(PreparedScene(model).bounds().high == Vector3{10, 10, 0});
  RenderOptions options = smallPicture();
  options.fit = GENERATE(Fit::Drawn, Fit::Model, Fit::Sphere);
  options.shadow = options.fit == Fit::Drawn;
  CHECK(render(model, options).projection.scale == Approx(render(load(put(0, "4")), options).projection.scale));
  CHECK(PreparedScene(load(next + put(3, "2"))).bounds().high == Vector3{40, 10, 0});
}

TEST_CASE("a finished model stands upright whatever its last ROTSTEP", "[api]") {
  const Model model = load(put(0, "4") + "0 ROTSTEP 180 0 0 REL\n");
  RenderOptions options = smallPicture();
  CHECK(render(model, options).projection.down == render(load(put(0, "4")), options).projection.down);
  options.step = 1;
  CHECK(render(model, options).projection.down[1] < 0);
}

TEST_CASE("a picture warns when its scale cuts the model off, or when it is blank", "[api]") {
  const bool ortho = GENERATE(true, false);
  // Ten LDU fill the thirty pixels at a scale of 3.
  CHECK(warningsAt(3, ortho).empty());
  CHECK(warningsAt(3.2, ortho) ==
        "case.ldr: warning: the model is cut off at a scale of 3.2; at this size it fits at about 2.82");
  RenderOptions options = smallPicture();
  options.scale = 50;
  options.camera = Camera{{5, 5, -50}, {5, 5, 0}};
  CHECK(render(load(put(0, "4")), options).warnings.empty());
  options.camera = Camera{{5, 5, -50}, {5, 5, -100}};
  CHECK_THAT(render(load(put(0, "4")), options).warnings.at(0).text, containing("blank"));
}

TEST_CASE("a call keeps to its own number of threads", "[api]") {
  std::mutex mutex;
  std::set<std::thread::id> threads;
  const auto note = [&] {
    const std::lock_guard lock(mutex);
    threads.insert(std::this_thread::get_id());
    return false;
  };
  LoadOptions loading;
  loading.threads = 1;
  loading.cancelled = note;
  RenderOptions options;
  options.threads = 1;
  options.cancelled = note;
  withThreads(4, [&] { render(demoModel(loading), options); });
  CHECK(threads == std::set{std::this_thread::get_id()});
}

}  // namespace brickshot::test
