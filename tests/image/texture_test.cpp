#include "image/texture.hpp"

#include "helpers/catch.hpp"
#include "image/material.hpp"

namespace brickshot::test {

TEST_CASE("A texture of any shape shows its texels close up, and their mean from afar", "[image]") {
  const auto [width, height] = GENERATE(table<int, int>({{2, 1}, {8, 8}, {32, 3}, {2, 17}}));
  Image image(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) image.at(x, y) = x < width / 2 ? opaque(0xFF0000) : opaque(0x0000FF);
  }
  const Texture texture(image);
  CHECK(texture.sample({0, 0.5F}, vec2(0), vec2(0), false) == glm::vec4(1, 0, 0, 1));
  // Where it wraps, its left edge lies between its first and last columns.
  CHECK(texture.sample({0, 0.5F}, vec2(0), vec2(0), true) == glm::vec4(0.5F, 0, 0.5F, 1));
  const glm::vec4 mean = texture.sample({0.1F, 0.1F}, {4, 0}, {0, 4}, false);
  CHECK(glm::distance(mean, glm::vec4(0.5F, 0, 0.5F, 1)) < 0.001F);
}

TEST_CASE("A texture of one texel has no mipmap to turn to", "[image]") {
  Image image(1, 1);
  image.at(0, 0) = opaque(0x00FF00);
  const float footprint = GENERATE(0.5F, 1.5F, 4.0F);
  CHECK(Texture(image).sample(vec2(0.5F), {footprint, 0}, {0, footprint}, false) == glm::vec4(0, 1, 0, 1));
}

}  // namespace brickshot::test
