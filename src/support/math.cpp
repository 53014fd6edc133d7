#include "support/math.hpp"

#include <cmath>
#include <numbers>

namespace brickshot {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

/// The Taylor series of the cosine (`power` 0) or sine (1), exact to rounding within 45 degrees of zero.
double sineSeries(double radians, int power) {
  double sum = 1;
  for (int n = power + 20; n > power; n -= 2) sum = 1 - sum * radians * radians / (n * (n - 1));
  return power == 0 ? sum : sum * radians;
}

/// Reducing in degrees makes right angles exact.
double shiftedSine(double angle, int quarterTurns) {
  const double turn = std::fmod(angle, 360);
  const double quarters = std::round(turn / 90);
  const double rest = (turn - quarters * 90) * kRadiansPerDegree;
  const int quadrant = (static_cast<int>(quarters) + quarterTurns + 8) % 4;
  const double value = sineSeries(rest, quadrant % 2 == 0 ? 1 : 0);
  return quadrant < 2 ? value : 0 - value;
}

/// For a ratio from 0 to 1.
double arcTangentDegrees(double ratio) {
  for (int halving = 0; halving < 2; ++halving) ratio /= 1 + std::sqrt(1 + ratio * ratio);
  double sum = 0;
  for (int n = 23; n > 0; n -= 2) sum = 1.0 / n - sum * ratio * ratio;
  return 4 * ratio * sum / kRadiansPerDegree;
}

}  // namespace

double sinDegrees(double angle) {
  return shiftedSine(angle, 0);
}

double cosDegrees(double angle) {
  return shiftedSine(angle, 1);
}

double atan2Degrees(double y, double x) {
  const double across = std::abs(x);
  const double up = std::abs(y);
  if (!(across > 0 || up > 0)) return 0;
  double angle = up <= across ? arcTangentDegrees(up / across) : 90 - arcTangentDegrees(across / up);
  if (x < 0) angle = 180 - angle;
  return y < 0 ? -angle : angle;
}

dmat3 rotationAbout(int axis, double degrees) {
  const int from = (axis + 1) % 3;
  const int to = (axis + 2) % 3;
  dmat3 rotation(1);
  rotation[from][from] = rotation[to][to] = cosDegrees(degrees);
  rotation[from][to] = sinDegrees(degrees);
  rotation[to][from] = -rotation[from][to];
  return rotation;
}

dmat3 viewFromAngles(double latitude, double longitude) {
  return rotationAbout(0, latitude) * rotationAbout(1, longitude);
}

int orientation(const dmat3& matrix) {
  const double determinant = glm::determinant(matrix);
  const double squareBound =
      glm::dot(matrix[0], matrix[0]) * glm::dot(matrix[1], matrix[1]) * glm::dot(matrix[2], matrix[2]);
  if (!(determinant * determinant > 1e-20 * squareBound)) return 0;
  return determinant > 0 ? 1 : -1;
}

Affine inverseOf(const Affine& transform) {
  dmat3 linear = transform.linear;
  if (orientation(linear) == 0) {
    // The adjugate of a flattening matrix takes the plane's normal to the direction that was lost.
    const dmat3 mending = glm::transpose(adjugate(linear));
    const double size = std::sqrt(std::sqrt(squareNorm(mending)));
    if (!(size > 0)) return {dmat3(0)};
    linear += mending / size;
  }
  const dmat3 inverse = adjugate(linear) / glm::determinant(linear);
  return {inverse, -(inverse * transform.offset)};
}

}  // namespace brickshot
