#include "apps/ldview/drawing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "apps/ldview/bmp.hpp"
#include "apps/ldview/framing.hpp"
#include "apps/ldview/look.hpp"
#include "brickshot/model.hpp"
#include "brickshot/scene.hpp"

namespace brickshot::ldview {
namespace {

bool recognisesSnapshot(std::string_view head) {
  return guard::kPng.recognises(head) || guard::kJpeg.recognises(head) || guard::kBmp.recognises(head);
}

/// One kind for all three types, since in LDView the keys that choose the type win over a picture's name.
constexpr guard::Kind kSnapshotKind{"a picture", ".png .bmp .jpg .jpeg", recognisesSnapshot};

std::string encodedAs(ImageType type, const Image& image) {
  if (type == ImageType::Bmp) return encodeBmp(image);
  return type == ImageType::Jpeg ? encodeJpeg(image) : encodePng(image);
}

/// Our line art is black on white faces; in LDView's, the background shows through the faces.
Image drawEdgesOnly(const Model& model, RenderOptions options) {
  const Rgba background = std::exchange(options.background, {255, 255, 255, 255});
  Image image = render(model, options).image;
  for (Rgba& pixel : image.pixels()) {
    const auto dimmed = [paper = pixel.g](std::uint8_t value) {
      return static_cast<std::uint8_t>(value * paper / 255);
    };
    pixel = background.a == 0 ? Rgba{0, 0, 0, static_cast<std::uint8_t>(255 - pixel.g)}
                              : Rgba{dimmed(background.r), dimmed(background.g), dimmed(background.b), 255};
  }
  return image;
}

/// Drops each outermost row and column that holds only the faint rim of anti-aliasing, which LDView's crop lacks.
void trimFaintRim(Image& image) {
  constexpr std::uint8_t kFaintAlpha = 64;
  const int width = image.width();
  const int height = image.height();
  if (width < 3 || height < 3) return;
  const auto isFaint = [&image](int x, int y, int right, int down) {
    for (; x < image.width() && y < image.height(); x += right, y += down) {
      if (image.at(x, y).a > kFaintAlpha) return 0;
    }
    return 1;
  };
  const int left = isFaint(0, 0, 0, 1);
  const int top = isFaint(0, 0, 1, 0);
  image.crop(left, top, width - left - isFaint(width - 1, 0, 0, 1), height - top - isFaint(0, height - 1, 1, 0));
}

Image drawPicture(const Call& call, const Model& model, RenderOptions options) {
  const Rgba blank = options.background.a == 0 ? Rgba{} : options.background;
  Image image;
  if (options.step && PreparedScene(model, options).empty()) {
    image = Image(options.width, options.height);
    std::ranges::fill(image.pixels(), blank);
  } else {
    placeCamera(call, model, options);
    image = options.mode == Mode::LineArt ? drawEdgesOnly(model, options) : render(model, options).image;
  }
  if (options.crop && std::ranges::all_of(image.pixels(), [blank](Rgba pixel) { return pixel == blank; })) {
    image.crop(0, 0, 1, 1);
  }
  if (options.crop) trimFaintRim(image);
  return image;
}

/// "car.png" becomes "car-Step07.png", with as many digits as the last step has.
std::filesystem::path outputOfStep(const Keys& keys, const std::filesystem::path& output, int step, int steps) {
  const std::string suffix = keys.has("SaveStepsSuffix") ? keys.text("SaveStepsSuffix") : "-Step";
  return output.parent_path() / fmt::format("{}{}{:0{}}{}", output.stem().native(), suffix, step,
                                            std::to_string(steps).size(), output.extension().native());
}

}  // namespace

void drawSnapshot(const Call& call, const Library& library, const Snapshot& snapshot, guard::Guard& guard,
                  std::vector<Diagnostic>& diagnostics) {
  const Keys& keys = call.keys;
  LoadOptions loadOptions = loadOptionsFor(keys);
  loadOptions.submodel = snapshot.submodel;
  RenderOptions options = renderOptionsFor(keys, snapshot.type == ImageType::Png);
  const Model model = Model::fromFile(library, snapshot.model, loadOptions);
  diagnostics = model.diagnostics();
  if (model.kind() == PartKind::Part) options.seams = 0;

  guard.inputs().addModel(library, snapshot.model, loadOptions, model);
  const auto draw = [&](std::optional<int> step, const std::filesystem::path& output) {
    options.step = step;
    guard.claim(output, kSnapshotKind).write(encodedAs(snapshot.type, drawPicture(call, model, options)));
  };
  const int steps = std::max(1, model.info().steps);
  if (keys.isOn("SaveSteps")) {
    for (int step = 1; step <= steps; ++step) draw(step, outputOfStep(keys, snapshot.output, step, steps));
    return;
  }
  const auto step = static_cast<int>(keys.whole("Step", -1, -1, std::numeric_limits<int>::max()));
  draw(step > 0 ? std::optional(std::min(step, steps)) : std::nullopt, snapshot.output);
}

}  // namespace brickshot::ldview
