#pragma once

#include <fmt/format.h>

#include <random>
#include <string>
#include <vector>

#include "brickshot/brickshot.hpp"
#include "helpers/scratch.hpp"
#include "support/math.hpp"

namespace brickshot::test {

/// The same numbers under any standard library, whose distributions differ.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  /// A multiple of 1/64, which text and single precision both hold exactly.
  double between(double low, double high) {
    return low + static_cast<double>(engine_() % static_cast<unsigned>((high - low) * 64)) / 64;
  }
  dvec3 point(double reach) { return dvec3{between(-reach, reach), between(-reach, reach), between(-reach, reach)}; }

 private:
  std::mt19937 engine_;
};

inline std::string drawingLine(int type, const std::string& color, const std::vector<dvec3>& points) {
  std::string line = fmt::format("{} {}", type, color);
  for (const dvec3& point : points) line += fmt::format(" {} {} {}", point.x, point.y, point.z);
  return line + "\n";
}

inline Model modelOfText(const std::string& text) {
  static const Library library({sourcePath("scenes/ldraw")});
  return Model::fromMemory(library, text, "scene.ldr");
}

inline Model demoModel() {
  return modelOfText(fileBytes(sourcePath("scenes/demo.mpd")));
}

inline RenderOptions unlitOptions(int width, int height) {
  RenderOptions options;
  options.width = width;
  options.height = height;
  options.shading = Shading::Unlit;
  return options;
}

inline dvec3 asVector(const Vector3& v) {
  return {v[0], v[1], v[2]};
}

inline Camera cameraAt(const dvec3& eye, const dvec3& target) {
  return {{eye.x, eye.y, eye.z}, {target.x, target.y, target.z}};
}

/// Pixel x and y, and depth, by the formula that Projection documents.
inline dvec3 onPicture(const Projection& camera, const dvec3& point) {
  const dvec3 q = point - asVector(camera.eye);
  const double depth = glm::dot(q, asVector(camera.forward));
  const double scale = camera.ortho ? camera.scale : camera.scale * camera.distance / depth;
  return {camera.centerX + scale * glm::dot(q, asVector(camera.right)),
          camera.centerY + scale * glm::dot(q, asVector(camera.down)), depth};
}

inline Rgba pixelUnder(const Rendering& rendering, const dvec3& point) {
  const dvec3 at = onPicture(rendering.projection, point);
  return rendering.image.at(static_cast<int>(at.x), static_cast<int>(at.y));
}

}  // namespace brickshot::test
