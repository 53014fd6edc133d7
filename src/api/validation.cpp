#include "api/validation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/limit.hpp"

namespace brickshot::detail {
namespace {

constexpr double kLargestFigure = 1e12;

void requireWithin(const char* name, double value, double least, double most) {
  if (value >= least && value <= most) return;
  throw Error(ErrorKind::BadOption, fmt::format("{} must be from {} to {}, not {}", name, least, most, value));
}

void requireFigures(const char* name, const Vector3& vector) {
  for (const double value : vector) requireWithin(name, value, -kLargestFigure, kLargestFigure);
}

}  // namespace

void validate(const RenderOptions& options, const Limits& limits) {
  if (options.width > 0 && options.height > 0 &&
      static_cast<std::uint64_t>(options.width) * static_cast<std::uint64_t>(options.height) > limits.pixels) {
    throwLimit(fmt::format("a picture of {}x{}", options.width, options.height), limits.pixels, "pixels",
               "--max-pixels");
  }
  requireWithin("the width", options.width, 1, kLongestSide);
  requireWithin("the height", options.height, 1, kLongestSide);
  if (options.samples != 1 && options.samples != 4 && options.samples != 16) {
    throw Error(ErrorKind::BadOption, fmt::format("the samples per pixel must be 1, 4 or 16, not {}", options.samples));
  }
  requireWithin("the field of view", options.fov, kNarrowestFov, kWidestFov);
  requireWithin("the scale", options.scale.value_or(1), 1 / kLargestFigure, kLargestFigure);
  requireWithin("the margin", options.margin.value_or(0), 0, kLongestSide);
  requireWithin("the line width", options.lineWidth.value_or(1), 0, kWidestLine);
  requireWithin("the seams", options.seams, 0, kWidestSeam);
  if (options.view) requireFigures("the view's angles", {options.view->latitude, options.view->longitude, 0});
  if (options.camera) {
    for (const Vector3& vector : {options.camera->eye, options.camera->target, options.camera->up})
      requireFigures("the camera's figures", vector);
  }
  if (options.light) requireFigures("the light's figures", *options.light);
  if (options.light == Vector3{}) throw Error(ErrorKind::BadOption, "the light needs a direction other than 0,0,0");
}

}  // namespace brickshot::detail
