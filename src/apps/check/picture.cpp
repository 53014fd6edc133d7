#include "apps/check/picture.hpp"

#include <algorithm>
#include <cmath>

#include "api/state.hpp"
#include "image/paste.hpp"
#include "support/limit.hpp"

namespace brickshot::check {
namespace {

constexpr std::size_t kMostSpots = 4;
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
  options.view = viewFrom(spot.towardsEye);
  Rendering whole = render(model, options);
  drawRing(whole, spot.position);
  paste(sheet, column * options.width, 0, whole.image);

  const Projection& far = whole.projection;
  options.camera = Camera{toArray(spot.position - toVector(far.forward) * far.distance * 2.0), toArray(spot.position),
                          toArray(-toVector(far.down))};
  const double fitting = std::min(options.width, options.height) / (6 * std::max(spot.size, 1e-9));
  options.scale = std::clamp(fitting, 2 * far.scale, 50 * far.scale);
  Rendering close = render(model, options);
  drawRing(close, spot.position);
  paste(sheet, column * options.width, options.height, close.image);
}

}  // namespace

View viewFrom(const dvec3& towardsEye) {
  const double level = glm::length(dvec2(towardsEye.x, towardsEye.z));
  return {atan2Degrees(-towardsEye.y, level), level > 0 ? atan2Degrees(towardsEye.x, -towardsEye.z) : 0};
}

Image drawFindings(const Library& library, model::Graph graph, std::span<const Finding> findings,
                   const LoadOptions& load, RenderOptions options) {
  const auto state = std::make_shared<detail::ModelState>();
  state->library = detail::Access::stateOf(library);
  state->limits = load.limits;
  state->graph = std::move(graph);
  state->assembly = model::assemble(state->graph, state->library->parts, load);
  if (state->assembly.pieces.empty()) return {};
  const Model model = detail::Access::modelOf(state);

  std::vector<Spot> spots;
  for (const Finding& finding : findings) {
    if (finding.spot && spots.size() < kMostSpots) spots.push_back(*finding.spot);
  }
  const int columns = std::max(static_cast<int>(spots.size()), 1);
  if (static_cast<double>(options.width) * options.height * columns * 2 > static_cast<double>(load.limits.pixels))
    throwLimit(state->graph.root().file->label, load.limits.pixels, "pixels", "max-pixels");
  Image sheet(options.width * columns, options.height * 2);
  options.mode = Mode::Bfc;
  options.ortho = true;
  options.background = kPaper;
  options.margin = std::min(options.width, options.height) / 16.0;
  for (std::size_t column = 0; column < spots.size(); ++column)
    drawColumn(sheet, static_cast<int>(column), model, spots[column], options);
  for (int row = 0; row < 2 && spots.empty(); ++row) {
    options.view = row == 0 ? View{30, 45} : View{-30, 225};
    paste(sheet, 0, row * options.height, render(model, options).image);
  }
  return sheet;
}

}  // namespace brickshot::check
