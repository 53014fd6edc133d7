#include <cstring>
#include <random>

#include "brickshot/image.hpp"
#include "brickshot/render.hpp"
#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"

// A second decoder, which shares no code with libspng or with the encoders.
#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#endif
#define STBI_ONLY_JPEG
#define STBI_ONLY_PNG
#define STBI_NO_SIMD
#include <stb/stb_image.h>

namespace brickshot::test {
namespace {

Image decodeWithStb(const std::string& file) {
  int width = 0;
  int height = 0;
  const std::vector<stbi_uc> bytes(file.begin(), file.end());
  stbi_uc* pixels = stbi_load_from_memory(bytes.data(), static_cast<int>(bytes.size()), &width, &height, nullptr, 4);
  if (pixels == nullptr) throw std::runtime_error(stbi_failure_reason());
  Image image(width, height);
  std::memcpy(image.pixels().data(), pixels, image.pixels().size_bytes());
  stbi_image_free(pixels);
  return image;
}

/// Stripes of nothing, of shading and of noise, which deflate gives different kinds of block.
Image stripedPicture(int width, int height) {
  Image image(width, height);
  std::minstd_rand random(3);
  const auto byte = [](auto value) { return static_cast<std::uint8_t>(value); };
  for (int y = 0; y < height; ++y) {
    const int stripe = (y * 5 / height + 1) % 3;
    for (int x = 0; x < width && stripe != 0; ++x) {
      image.at(x, y) = stripe == 1 ? Rgba{byte(x / 9), byte(y), byte(x * y / 99), 255}
                                   : Rgba{byte(random()), byte(random()), byte(random()), byte(random())};
    }
  }
  return image;
}

}  // namespace

TEST_CASE("two decoders read back a PNG's pixels, in one band or many", "[image]") {
  const auto [width, height] =
      GENERATE(table<int, int>({{1, 1}, {256, 256}, {256, 257}, {701, 603}, {70000, 2}, {1, 70000}}));
  CAPTURE(width, height);
  const Image image = stripedPicture(width, height);
  const std::string png = encodePng(image);
  CHECK(decodePng(png) == image);
  CHECK(decodeWithStb(png) == image);
}

TEST_CASE("a picture of more bands than are encoded at once stays in order", "[image]") {
  Image image(33000, 131);
  for (int y = 0; y < image.height(); ++y) image.at(y, y) = {1, 2, 3, 4};
  CHECK(decodePng(encodePng(image)) == image);
}

TEST_CASE("encoded bytes depend on the pixels alone", "[image]") {
  const Image image = stripedPicture(640, 480);
  const std::string first = encodePng(image) + encodeJpeg(image);
  encodePng(stripedPicture(99, 777));
  std::string again;
  withThreads(GENERATE(1, 5), [&] { again = encodePng(image) + encodeJpeg(image); });
  CHECK((again == first));
}

TEST_CASE("a JPEG shows the picture over white, in every band", "[image]") {
  // Above 90 the colour is not subsampled, which changes the restart interval.
  const int quality = GENERATE(90, 95);
  Image image(2051, 301);
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) image.at(x, y) = {255, 0, 0, static_cast<std::uint8_t>(y * 255 / 300)};
  }
  const Image decoded = decodeWithStb(encodeJpeg(image, quality));
  REQUIRE(decoded.width() == image.width());
  REQUIRE(decoded.height() == image.height());
  int worst = 0;
  for (int y = 0; y < image.height(); ++y) {
    for (const int x : {0, 1000, 2050}) {
      worst = std::max({worst, 255 - decoded.at(x, y).r, std::abs(255 - image.at(x, y).a - decoded.at(x, y).g)});
    }
  }
  CHECK(worst <= 4);
}

TEST_CASE("what a format cannot hold is refused", "[image]") {
  CHECK_THROWS_WITH(encodePng(Image(0, 5)), containing("empty"));
  CHECK_THROWS_WITH(encodeJpeg(Image()), containing("empty"));
  CHECK_THROWS_WITH(encodeJpeg(Image(65501, 1)), containing("65500"));
  CHECK_THROWS_WITH(encodeJpeg(Image(1, 1), 0), containing("quality"));
}

TEST_CASE("saveImage chooses the format by name, and leaves nothing when it fails", "[image]") {
  const Scratch folder;
  const Image image = stripedPicture(300, 300);
  CHECK_THROWS(saveImage(Image(), folder / "empty.png"));
  CHECK(std::filesystem::is_empty(folder.path()));
  saveImage(image, folder / "a.JPEG", 50);
  saveImage(image, folder / "a.other");
  CHECK((folder.read("a.JPEG") == encodeJpeg(image, 50)));
  CHECK((folder.read("a.other") == encodePng(image)));
}

}  // namespace brickshot::test
