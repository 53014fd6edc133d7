#include "api/validation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ldraw/steps.hpp"
#include "support/limit.hpp"

namespace brickshot::detail {
namespace {

constexpr double kLargestFigure = 1e12;

void requireWithin(const char* option, const char* name, double value, double least, double most) {
  if (value >= least && value <= most) return;
  throw Error(ErrorKind::BadOption, fmt::format("{} must be from {} to {}, not {}", name, least, most, value), option);
}

void requireFigures(const char* option, const char* name, const Vector3& vector) {
  for (const double value : vector) requireWithin(option, name, value, -kLargestFigure, kLargestFigure);
}

}  // namespace

void validate(const RenderOptions& options, const Limits& limits) {
  if (options.width > 0 && options.height > 0 &&
      static_cast<std::uint64_t>(options.width) * static_cast<std::uint64_t>(options.height) > limits.pixels) {
    throwLimit(fmt::format("a picture of {}x{}", options.width, options.height), limits.pixels, "pixels", "max-pixels");
  }
  requireWithin("size", "the width", options.width, 1, kLongestSide);
  requireWithin("size", "the height", options.height, 1, kLongestSide);
  if (options.samples != 1 && options.samples != 4 && options.samples != 16) {
    throw Error(ErrorKind::BadOption, fmt::format("the samples per pixel must be 1, 4 or 16, not {}", options.samples),
                "aa");
  }
  requireWithin("fov", "the field of view", options.fov, kNarrowestFov, kWidestFov);
  requireWithin("scale", "the scale", options.scale.value_or(1), 1 / kLargestFigure, kLargestFigure);
  requireWithin("margin", "the margin", options.margin.value_or(0), 0, kLongestSide);
  requireWithin("line-width", "the line width", options.lineWidth.value_or(1), 0, kWidestLine);
  validateStaging(options);
  if (options.view) requireFigures("view", "the view's angles", {options.view->latitude, options.view->longitude, 0});
  if (options.camera) {
    for (const Vector3& vector : {options.camera->eye, options.camera->target, options.camera->up})
      requireFigures("camera", "the camera's figures", vector);
  }
  if (options.light) requireFigures("light", "the light's figures", *options.light);
  if (options.light == Vector3{})
    throw Error(ErrorKind::BadOption, "the light needs a direction other than 0,0,0", "light");
}

void validateStaging(const RenderOptions& options) {
  requireWithin("seams", "the seams", options.seams, 0, kWidestSeam);
}

std::uint32_t chosenStep(const ldraw::File& root, std::optional<int> step) {
  const std::uint32_t steps = ldraw::stepCount(root);
  if (!step) return steps;
  if (*step >= 1 && static_cast<std::uint32_t>(*step) <= steps) return static_cast<std::uint32_t>(*step);
  throw Error(ErrorKind::BadOption, fmt::format("{}: there is no step {}; the last is {}", root.label, *step, steps),
              "step");
}

}  // namespace brickshot::detail
