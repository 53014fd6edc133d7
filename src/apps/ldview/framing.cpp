#include "apps/ldview/framing.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "brickshot/scene.hpp"
#include "support/math.hpp"

// The rules were found by measuring LDView 4.7's pictures. docs/ldview.md states them.
namespace brickshot::ldview {
namespace {

struct Axes {
  dvec3 right;
  dvec3 down;
  dvec3 forward;
};

Axes axesOfGlobe(double latitude, double longitude) {
  const dmat3 axes = glm::transpose(viewFromAngles(latitude, longitude));
  return {axes[0], axes[1], axes[2]};
}

std::optional<Axes> axesOfMatrix(const Keys& keys) {
  const std::vector<double> rows = keys.numbers("DefaultMatrix", 9, 9);
  if (rows.empty()) return std::nullopt;
  // The rows were rounded when they were written.
  const dvec3 forward = glm::normalize(dvec3(rows[6], rows[7], rows[8]));
  const dvec3 right = glm::normalize(glm::cross(dvec3(rows[3], rows[4], rows[5]), forward));
  if (glm::dot(right, dvec3(rows[0], rows[1], rows[2])) > 0) return Axes{right, glm::cross(forward, right), forward};
  keys.reject("DefaultMatrix", "a rotation");
  return std::nullopt;
}

Axes axesFor(const Keys& keys, const std::vector<double>& angles) {
  if (!angles.empty()) return axesOfGlobe(angles[0], angles[1]);
  if (const auto axes = axesOfMatrix(keys)) return *axes;
  return axesOfGlobe(keys.decimal("DefaultLatitude", 30, -kInfinity, kInfinity),
                     keys.decimal("DefaultLongitude", 45, -kInfinity, kInfinity));
}

struct Lens {
  /// The tangent of half the angle that the call names.
  double named = 0;
  /// The same across the picture's shorter side.
  double shorter = 0;
  /// What LDView takes for the tangents across and down when it fits the model.
  dvec2 fitted{};
};

Lens lensFor(const Keys& keys, const RenderOptions& options, bool fitsSquare) {
  const bool acrossLonger = keys.decimal("HFOV", 0, -kInfinity, kWidestFov) > 0;
  const double degrees = keys.decimal(acrossLonger ? "HFOV" : "FOV", 45, kNarrowestFov, kWidestFov);
  const dvec2 size(options.width, options.height);
  const double shorterSide = std::min(size.x, size.y);
  Lens lens;
  lens.named = sinDegrees(degrees / 2) / cosDegrees(degrees / 2);
  lens.shorter = acrossLonger ? lens.named * shorterSide / std::max(size.x, size.y) : lens.named;
  // In an upright picture this is not the lens that it draws with, so the model overflows. Callers allow for that.
  const double fittedShorter = acrossLonger ? lens.named * size.y / size.x : lens.named;
  lens.fitted = fitsSquare ? dvec2(lens.named) : fittedShorter * size / shorterSide;
  if (options.edges != Edges::Off) {
    const dvec2 frame = fitsSquare ? dvec2(shorterSide) : size;
    lens.fitted *= frame / (frame + std::max(2.0, options.lineWidth.value_or(1)));
  }
  return lens;
}

dvec3 middleOf(const BoundingBox& box) {
  return (toVector(box.low) + toVector(box.high)) * 0.5;
}

/// The eye along the axes, measured from `center`, from which the model touches two opposite borders.
dvec3 fittedEye(const PreparedScene& scene, const Axes& axes, const dvec3& center, const dvec2& tangents) {
  dvec3 eye(0, 0, kInfinity);
  for (const int axis : {0, 1}) {
    const dvec3 side = axis == 0 ? axes.right : axes.down;
    const double high = scene.extentAlong(toArray(side - tangents[axis] * axes.forward), toArray(center));
    const double low = scene.extentAlong(toArray(-side - tangents[axis] * axes.forward), toArray(center));
    eye[axis] = (high - low) / 2;
    eye.z = std::min(eye.z, -(high + low) / (2 * tangents[axis]));
  }
  return eye;
}

}  // namespace

void placeCamera(const Call& call, const Model& model, RenderOptions& options) {
  const Keys& keys = call.keys;
  const bool sameScale = options.step && keys.isOn("SaveStepsSameScale", true);
  const std::vector<double> globe = keys.numbers("CameraGlobe", 2, 3);
  const std::vector<double> angles = globe.empty() ? keys.numbers("DefaultLatLong", 2, 3) : globe;
  const Axes axes = axesFor(keys, angles);
  const Lens lens = lensFor(keys, options, sameScale);
  const double zoom = keys.decimal("DefaultZoom", 1, 1e-6, 1e6);
  const double modelSize = keys.decimal("ModelSize", 0, 0, 1e12);
  const bool fits = keys.isFlag("CameraGlobe") || (keys.isOn("SaveZoomToFit", true) && modelSize == 0);

  RenderOptions finished = options;
  finished.step.reset();
  const PreparedScene whole(model, finished);
  if (whole.empty()) return;
  const std::vector<double> given = keys.numbers("ModelCenter", 3, 3);
  const dvec3 center = given.empty() ? middleOf(whole.bounds()) : dvec3(given[0], given[1], given[2]);
  dvec3 eye(0);
  // The globe's distance wins over fitting, and fitting over that of DefaultLatLong.
  if (angles.size() == 3 && angles[2] > 0 && (!globe.empty() || !fits)) {
    eye.z = -angles[2];
  } else if (fits) {
    const bool ofStep = options.step && !sameScale;
    eye = fittedEye(ofStep ? PreparedScene(model, options) : whole, axes, center, lens.fitted);
    eye.z /= zoom;
  } else {
    const double radius = modelSize > 0 ? modelSize / 2 : whole.radiusAround(toArray(center));
    const double sine = lens.named / std::sqrt(1 + lens.named * lens.named);
    eye.z = -std::max(radius / sine / zoom, 200 * radius / keys.decimal("ZoomMax", 199, 1, kInfinity));
  }

  const dvec3 position = center + eye.x * axes.right + eye.y * axes.down + eye.z * axes.forward;
  const dvec3 target = position + std::max(std::abs(eye.z), 1.0) * axes.forward;
  options.camera = Camera{toArray(position), toArray(target), toArray(-axes.down)};
  options.fov = std::max(kNarrowestFov, 2 * atan2Degrees(lens.shorter, 1));
}

}  // namespace brickshot::ldview
