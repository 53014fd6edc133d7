#include "trace/tracer.hpp"

#include <algorithm>
#include <array>
#include <random>
#include <vector>

#include "helpers/catch.hpp"

namespace brickshot::test {

using trace::Tracer;

TEST_CASE("The BVH finds what testing each triangle finds", "[trace]") {
  std::mt19937 random(1);  // The test must repeat.
  const auto point = [&random](float size) {
    const auto next = [&] { return (static_cast<float>(random() % 2001) / 1000 - 1) * size; };
    return vec3{next(), next(), next()};
  };
  std::vector<Tracer::Face> all;
  std::vector<Tracer> singles;
  for (std::uint32_t index = 0; index < 300; ++index) {
    const vec3 middle = point(10);
    all.push_back({{middle + point(3), middle + point(3), middle + point(3)}, index});
    singles.emplace_back(std::array{all.back()});
  }
  const Tracer tracer(all);
  const Tracer empty(std::vector<Tracer::Face>{});
  int hits = 0;
  for (int count = 0; count < 300; ++count) {
    const Tracer::Ray ray{point(10), count % 3 == 0 ? vec3(0, -1, 0) : point(1)};
    float nearest = empty.firstHit(ray).distance;
    for (const Tracer& single : singles) nearest = std::min(nearest, single.firstHit(ray).distance);
    REQUIRE(tracer.firstHit(ray).distance == nearest);
    hits += tracer.escapes(ray) ? 0 : 1;
  }
  CHECK(hits > 100);
}

}  // namespace brickshot::test
