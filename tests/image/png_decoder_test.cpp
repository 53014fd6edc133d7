#include "brickshot/diagnostics.hpp"
#include "brickshot/image.hpp"
#include "helpers/catch.hpp"
#include "helpers/png_builder.hpp"
#include "image/big_endian.hpp"
#include "image/deep_image.hpp"
#include "image/png_format.hpp"
#include "image/png_size.hpp"

namespace brickshot::test {
namespace {

struct PngKind {
  PngColor color;
  int channels;
  std::vector<int> depths;
};

PngRecipe patternRecipe(const PngKind& kind, int depth, bool interlaced) {
  PngRecipe recipe{11, 9, kind.color, depth, {}, "", interlaced};
  for (int index = 0; index < recipe.width * recipe.height * kind.channels; ++index) {
    recipe.samples.push_back(static_cast<unsigned>(index * 40503 + index / 7) % (1U << depth));
  }
  return recipe;
}

/// A grey or RGB recipe whose first pixel's colour is the clear one.
void addColorKey(PngRecipe& recipe, int channels) {
  std::string key;
  for (int channel = 0; channel < channels; ++channel) {
    key += bigEndian(recipe.samples[static_cast<std::size_t>(channel)], 2);
  }
  recipe.chunks = buildPngChunk("tRNS", key);
}

DeepRgba recipePixel(const PngRecipe& recipe, std::size_t channels, std::size_t pixel) {
  const auto samples = std::span(recipe.samples).subspan(pixel * channels, channels);
  const auto wide = [&](std::size_t channel) {
    return static_cast<std::uint16_t>(samples[channel] * 65535 / ((1U << recipe.depth) - 1));
  };
  const bool keyed = !recipe.chunks.empty() && std::equal(samples.begin(), samples.end(), recipe.samples.begin());
  const std::uint16_t keyAlpha = keyed ? 0 : 65535;
  const std::uint16_t alpha = channels % 2 == 0 ? wide(channels - 1) : keyAlpha;
  return channels < 3 ? DeepRgba{wide(0), wide(0), wide(0), alpha} : DeepRgba{wide(0), wide(1), wide(2), alpha};
}

void checkDecodesAsRecipe(const PngRecipe& recipe, int channels) {
  const std::string png = buildPng(recipe);
  const Image image = decodePng(png);
  const DeepImage deep = decodeDeepPng(png, 99);
  REQUIRE(image.width() == recipe.width);
  REQUIRE(image.height() == recipe.height);
  CHECK(isDeepPng(png) == (recipe.depth == 16));
  const auto high = [](std::uint16_t value) { return static_cast<std::uint8_t>(value >> 8U); };
  int wrong = 0;
  int wrongDeep = 0;
  for (std::size_t pixel = 0; pixel < deep.pixels.size(); ++pixel) {
    const DeepRgba wanted = recipePixel(recipe, static_cast<std::size_t>(channels), pixel);
    wrongDeep += deep.pixels[pixel] == wanted ? 0 : 1;
    wrong += image.pixels()[pixel] == Rgba{high(wanted.r), high(wanted.g), high(wanted.b), high(wanted.a)} ? 0 : 1;
  }
  CHECK(wrong == 0);
  CHECK(wrongDeep == 0);
}

std::optional<ErrorKind> pngFailure(std::string_view bytes, std::uint64_t maxPixels = 1000) {
  try {
    decodePng(bytes, maxPixels);
    return std::nullopt;
  } catch (const Error& error) {
    return error.kind();
  }
}

std::string smallPng(const std::string& chunks = "") {
  return buildPng({2, 2, PngColor::Gray, 8, {1, 2, 3, 4}, chunks});
}

}  // namespace

TEST_CASE("PNGs of every colour type and depth are read, interlaced or not", "[image]") {
  const PngKind kind = GENERATE(PngKind{PngColor::Gray, 1, {1, 2, 4, 8, 16}}, PngKind{PngColor::GrayAlpha, 2, {8, 16}},
                                PngKind{PngColor::Rgb, 3, {8, 16}}, PngKind{PngColor::Rgba, 4, {8, 16}});
  const bool interlaced = GENERATE(false, true);
  for (const int depth : kind.depths) {
    CAPTURE(kind.channels, depth, interlaced);
    PngRecipe recipe = patternRecipe(kind, depth, interlaced);
    checkDecodesAsRecipe(recipe, kind.channels);
    if (kind.channels % 2 == 0) continue;
    addColorKey(recipe, kind.channels);
    checkDecodesAsRecipe(recipe, kind.channels);
  }
}

TEST_CASE("a palette's transparency may be shorter than the palette", "[image]") {
  const std::string chunks = buildPngChunk("PLTE", "\x01\x02\x03\x04\x05\x06") + buildPngChunk("tRNS", "\x40");
  const std::string png =
      buildPng({2, 1, PngColor::Palette, GENERATE(1, 2, 4, 8), {1, 0}, chunks, GENERATE(false, true)});
  CHECK(decodePng(png).at(0, 0) == Rgba{4, 5, 6, 255});
  CHECK(decodePng(png).at(1, 0) == Rgba{1, 2, 3, 64});
  CHECK(decodeDeepPng(png, 2).pixels[1] == DeepRgba{257, 2 * 257, 3 * 257, 64 * 257});
}

TEST_CASE("a PNG's metadata is never read", "[image]") {
  CHECK(decodePng(smallPng(buildPngChunk("zTXt", "junk") + buildPngChunk("iCCP", "junk"))) == decodePng(smallPng()));
}

TEST_CASE("every cut and every changed byte of a PNG is refused", "[image]") {
  const std::string png = smallPng();
  for (std::size_t at = 0; at < png.size(); ++at) {
    CAPTURE(at);
    CHECK(pngFailure(png.substr(0, at)) == ErrorKind::BadInput);
    std::string changed = png;
    changed[at] ^= 1;
    // The checksum of the empty last chunk guards nothing.
    if (at + 4 < png.size()) CHECK(pngFailure(changed).has_value());
  }
}

TEST_CASE("a PNG's size is checked before its pixels are allocated", "[image]") {
  CHECK(pngFailure(smallPng(), 4) == std::nullopt);
  CHECK(pngFailure(smallPng(), 3) == ErrorKind::Limit);
  const std::string huge = smallPng().replace(kPngWidthAt, 8, bigEndian(2'000'000'000) + bigEndian(1'000'000'000));
  CHECK(pngSize(huge).value_or(PngSize{}).width == 2'000'000'000);
  CHECK(pngSize(huge).value_or(PngSize{}).height == 1'000'000'000);
  CHECK_THROWS_WITH(decodePng(huge), containing("2000000000x1000000000"));
  CHECK(pngFailure(huge, UINT64_MAX) == ErrorKind::BadInput);
  CHECK_FALSE(pngSize(std::string(100, 'x')));
}

}  // namespace brickshot::test
