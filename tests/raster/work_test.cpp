// Scenes whose cost once grew with the number of tiles times the number of triangles. Counts stand in for time.

#include "helpers/catch.hpp"
#include "raster/scenery.hpp"

namespace brickshot::test {
namespace {

constexpr int kFloorSide = 80;
constexpr std::uint64_t kFloorTriangles = std::uint64_t{2} * kFloorSide * kFloorSide;

/// Unit squares, each `stride` places after the last.
Model floorOf(int stride) {
  std::string text;
  for (int step = 0; step < kFloorSide * kFloorSide; ++step) {
    const int place = step * stride % (kFloorSide * kFloorSide);
    const int row = place / kFloorSide;
    const dvec3 corner(place % kFloorSide, 0, row);
    text += drawingLine(4, "4", {corner, corner + dvec3(1, 0, 0), corner + dvec3(1, 0, 1), corner + dvec3(0, 0, 1)});
  }
  return modelOfText(text);
}

TEST_CASE("Polygons in a scattered order meet few tiles each, and give the same picture", "[raster]") {
  RenderOptions options = unlitOptions(512, 512);
  options.view = View{90, 0};
  const Rendering scattered = render(floorOf(2437), options);
  CHECK(scattered.stats.triangleTests < 10 * kFloorTriangles);
  CHECK((scattered.image == render(floorOf(1), options).image));
}

TEST_CASE("What lies beside the eye is tested only in the tiles that can see it", "[raster]") {
  RenderOptions options = unlitOptions(512, 512);
  options.camera = cameraAt({40, -2, 40}, {45, -2, 80});
  options.fov = 90;
  const Model floor = floorOf(1);
  const Rendering rendering = render(floor, options);
  CHECK(rendering.image.at(256, 500).a == 255);
  CHECK(rendering.image.at(256, 200).a == 0);
  CHECK(rendering.stats.triangleTests < 5 * kFloorTriangles);
}

}  // namespace
}  // namespace brickshot::test
