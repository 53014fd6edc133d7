#include "brickshot/image.hpp"

#include <algorithm>
#include <utility>

#include "helpers/catch.hpp"

namespace brickshot::test {

TEST_CASE("A new image is clear, and survives a copy, a crop and a move, on either side of 4 MiB", "[image]") {
  const int height = GENERATE(2, 1023, 1024, 1025, 1537);
  constexpr Rgba kInk{1, 2, 3, 4};
  // The second round may get the memory of the first.
  for (int round = 0; round < 2; ++round) {
    Image image(1024, height);
    CHECK(std::ranges::count(image.pixels(), Rgba{}) == std::ssize(image.pixels()));
    std::ranges::fill(image.pixels(), kInk);
    Image copy = image;
    CHECK(copy == image);
    copy.crop(1022, height - 1, 2, 1);
    image = std::move(copy);
    CHECK(std::ranges::count(image.pixels(), kInk) == 2);
  }
}

}  // namespace brickshot::test
