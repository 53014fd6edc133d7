#include "apps/check/picture.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "image/paste.hpp"
#include "support/limit.hpp"
#include "support/math.hpp"

namespace brickshot::check {
namespace {

using Spot = Finding::Spot;

constexpr std::size_t kMostSpots = 4;
/// A close-up spans this many times its spot, and magnifies the whole view within these bounds.
constexpr double kCloseUpSpan = 6;
constexpr double kLeastZoom = 2;
constexpr double kMostZoom = 50;
constexpr Rgba kPaper{255, 255, 255, 255};
constexpr Rgba kRing{255, 0, 255, 255};

void drawRing(Rendering& rendering, const dvec3& position) {
  const Projection& camera = rendering.projection;
  const dvec3 offset = (position - toVector(camera.eye)) * camera.scale;
  const dvec2 middle(camera.centerX + glm::dot(offset, toVector(camera.right)),
                     camera.centerY + glm::dot(offset, toVector(camera.down)));
  Image& image = rendering.image;
  const double radius = std::max(std::min(image.width(), image.height()) / 24.0, 4.0);
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      const double off = std::abs(glm::distance(dvec2(x, y) + 0.5, middle) - radius);
      if (off < radius / 8) image.at(x, y) = off < radius / 14 ? kRing : kPaper;
    }
  }
}

/// The whole model above, and a close-up below.
void drawColumn(Image& sheet, int column, const Model& model, const Spot& spot, RenderOptions options) {
  const dvec3 position = toVector(spot.position);
  options.view = viewFrom(spot.towardsEye);
  Rendering whole = render(model, options);
  drawRing(whole, position);
  paste(sheet, column * options.width, 0, whole.image);

  const Projection& far = whole.projection;
  options.camera = Camera{toArray(position - toVector(far.forward) * far.distance * 2.0), spot.position,
                          toArray(-toVector(far.down))};
  const double fitting = std::min(options.width, options.height) / (kCloseUpSpan * std::max(spot.size, 1e-9));
  options.scale = std::clamp(fitting, kLeastZoom * far.scale, kMostZoom * far.scale);
  Rendering close = render(model, options);
  drawRing(close, position);
  paste(sheet, column * options.width, options.height, close.image);
}

}  // namespace

View viewFrom(const Vector3& towardsEye) {
  const auto [x, y, z] = towardsEye;
  const double level = glm::length(dvec2(x, z));
  return {atan2Degrees(-y, level), level > 0 ? atan2Degrees(x, -z) : 0};
}

Image drawFindings(Inspection inspection, std::span<const Finding> findings, const Limits& limits,
                   RenderOptions options) {
  const std::string name = inspection.name();
  const std::optional<Model> model = std::move(inspection).toModel();
  if (!model) return {};

  std::vector<Spot> spots;
  for (const Finding& finding : findings) {
    if (finding.spot && spots.size() < kMostSpots) spots.push_back(*finding.spot);
  }
  const int columns = std::max(static_cast<int>(spots.size()), 1);
  if (static_cast<double>(options.width) * options.height * columns * 2 > static_cast<double>(limits.pixels))
    throwLimit(name, limits.pixels, "pixels", "max-pixels");
  Image sheet(options.width * columns, options.height * 2);
  options.mode = Mode::Bfc;
  options.ortho = true;
  options.background = kPaper;
  options.margin = std::min(options.width, options.height) / 16.0;
  for (std::size_t column = 0; column < spots.size(); ++column)
    drawColumn(sheet, static_cast<int>(column), *model, spots[column], options);
  for (int row = 0; row < 2 && spots.empty(); ++row) {
    options.view = row == 0 ? View{30, 45} : View{-30, 225};
    paste(sheet, 0, row * options.height, render(*model, options).image);
  }
  return sheet;
}

}  // namespace brickshot::check
