#include "support/math.hpp"

#include <cassert>
#include <cmath>
#include <numbers>

namespace brickshot {
namespace {

constexpr double kRadiansPerDegree = std::numbers::pi / 180;

/// The Taylor series of the cosine (`power` 0) or sine (1), exact to rounding within 45 degrees of zero.
double sineSeries(double radians, int power) {
  // The first term left out is under (pi/4)^22 / 22! = 4e-24.
  constexpr int kHighestPower = 20;
  double sum = 1;
  for (int n = power + kHighestPower; n > power; n -= 2) sum = 1 - sum * radians * radians / (n * (n - 1));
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

/// For a ratio from 0 to 1. Halving the angle twice leaves at most tan(11.25 degrees) = 0.2 for Gregory's series, whose
/// first term left out is then under 0.2^25 / 25 = 2e-19.
double arcTangentDegrees(double ratio) {
  constexpr int kHighestPower = 23;
  for (int halving = 0; halving < 2; ++halving) ratio /= 1 + std::sqrt(1 + ratio * ratio);
  double sum = 0;
  for (int n = kHighestPower; n > 0; n -= 2) sum = 1.0 / n - sum * ratio * ratio;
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
  assert(axis >= 0 && axis < 3);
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
  // By Hadamard's inequality the determinant is at most the product of the columns' lengths. Under 1e-10 of that, which
  // is well above the rounding of doubles and far below any real skew, it counts as zero.
  constexpr double kLeastSquareShare = 1e-20;
  const double determinant = glm::determinant(matrix);
  const double squareBound =
      glm::dot(matrix[0], matrix[0]) * glm::dot(matrix[1], matrix[1]) * glm::dot(matrix[2], matrix[2]);
  if (!(determinant * determinant > kLeastSquareShare * squareBound)) return 0;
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
