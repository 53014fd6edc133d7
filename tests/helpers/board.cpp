#include "helpers/board.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"

namespace brickshot::test {
namespace {

/// Red, green, blue and yellow from left to right in the upper half, and cyan in the lower.
std::string stripesPng() {
  constexpr std::array<Rgba, 4> kStripes{{{255, 0, 0, 255}, {0, 255, 0, 255}, {0, 0, 255, 255}, {255, 255, 0, 255}}};
  Image image(64, 32);
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) image.at(x, y) = y < 16 ? kStripes.at(x / 16) : Rgba{0, 255, 255, 255};
  }
  return encodePng(image);
}

char letterOf(Rgba pixel) {
  if (pixel.a == 0) return '.';
  std::size_t bits = 0;
  for (const int channel : {pixel.r, pixel.g, pixel.b}) {
    if (channel > 8 && channel < 247) return '?';
    bits = bits * 2 + (channel > 8 ? 1 : 0);
  }
  return (pixel.a == 255 ? "KBGCRMYW" : "kbgcrmyw")[bits];
}

}  // namespace

std::vector<ZipMember> boardLibraryFiles() {
  const std::string face = "0 BFC CERTIFY CCW\n" + front(0, "16");
  return {
      {"LDConfig.ldr",
       "0 !COLOUR Blue CODE 1 VALUE #0000FF EDGE 14\n0 !COLOUR Green CODE 2 VALUE #00FF00 EDGE 0x2FF00FF\n"
       "0 !COLOUR Red CODE 4 VALUE #FF0000 EDGE #00FFFF\n0 !COLOUR Yellow CODE 14 VALUE #FFFF00 EDGE #000000\n"
       "0 !COLOUR Main CODE 16 VALUE #FFFFFF EDGE #000000\n0 !COLOUR Edge CODE 24 VALUE #7F7F7F EDGE #7F7F7F\n"
       "0 !COLOUR Clear_Red CODE 36 VALUE #FF0000 EDGE #000000 ALPHA 128\n"
       "0 !COLOUR Listed CODE 272 VALUE #FF00FF EDGE #000000\n"},
      {"p/face.dat", "0 Face\n0 !LDRAW_ORG Primitive\n" + face},
      {"parts/s/tiles01.dat", "0 ~Tile\n" + face},
      {"parts/tile.dat", "0 Tile\n0 !LDRAW_ORG Part\n0 BFC CERTIFY CCW\n" + put(0, "16", "face.dat")},
      {"parts/printed.dat", "0 Printed\n0 !TEXMAP NEXT PLANAR 0 0 0 40 0 0 0 20 0 stripes.png\n" + front(0, "16")},
      {"parts/textures/stripes.png", stripesPng()},
  };
}

const Library& boardLibrary() {
  static const Scratch kFolder;
  static const Library kLibrary = [] {
    for (const ZipMember& file : boardLibraryFiles()) kFolder.write(file.name, file.bytes);
    return Library({kFolder.path()});
  }();
  return kLibrary;
}

std::string put(int cell, std::string_view color, std::string_view name) {
  return fmt::format("1 {} {} 0 0 1 0 0 0 1 0 0 0 1 {}\n", color, 10 * cell, name);
}

std::string putTurned(int cell, std::string_view color, std::string_view name) {
  return fmt::format("1 {} {} 0 0 -1 0 0 0 1 0 0 0 -1 {}\n", color, 10 * cell + 10, name);
}

std::string putMirrored(int cell, std::string_view color, std::string_view name) {
  return fmt::format("1 {} {} 0 0 -1 0 0 0 1 0 0 0 1 {}\n", color, 10 * cell + 10, name);
}

std::string front(int cell, std::string_view color) {
  return fmt::format("4 {0} {1} 0 0 {1} 10 0 {2} 10 0 {2} 0 0\n", color, 10 * cell, 10 * cell + 10);
}

std::string back(int cell, std::string_view color) {
  return fmt::format("4 {0} {2} 0 0 {2} 10 0 {1} 10 0 {1} 0 0\n", color, 10 * cell, 10 * cell + 10);
}

std::string plainPng(Rgba color, int size) {
  Image image(size, size);
  std::ranges::fill(image.pixels(), color);
  return encodePng(image);
}

Model load(const std::string& text, const LoadOptions& options) {
  return Model::fromMemory(boardLibrary(), text, "case.ldr", options);
}

RenderOptions boardOptions() {
  RenderOptions options;
  options.width = 40;
  options.height = 10;
  options.camera = Camera{{20, 5, -100}, {20, 5, 0}};
  options.ortho = true;
  options.scale = 1;
  options.shading = Shading::Unlit;
  options.samples = 1;
  options.lineWidth = 3;
  return options;
}

std::string cells(const Model& model, const RenderOptions& options) {
  const Image image = render(model, options).image;
  std::string letters;
  for (int x = 5; x < image.width(); x += 10) letters += letterOf(image.at(x, 5));
  return letters;
}

std::string messages(const Model& model) {
  std::string text;
  for (const Diagnostic& diagnostic : model.diagnostics()) text += toString(diagnostic) + '\n';
  return text;
}

std::string failureOf(const std::function<void()>& work) {
  constexpr std::array kKinds{"BadOption", "NotFound", "BadInput", "Limit", "Cancelled", "Io"};
  try {
    work();
  } catch (const Error& error) {
    return fmt::format("{}: {}", kKinds.at(static_cast<std::size_t>(error.kind())), error.what());
  }
  return "";
}

void checkBoards(const std::vector<BoardCase>& cases) {
  for (const BoardCase& expected : cases) {
    INFO(expected.name);
    const std::string failure = failureOf([&] {
      const Model model = load(expected.text);
      INFO(messages(model));
      CHECK(cells(model) == expected.cells);
      CHECK(model.diagnostics().size() == (expected.message.empty() ? 0U : 1U));
      CHECK_THAT(messages(model), containing(expected.message));
      CHECK(model.complete() == expected.complete);
    });
    INFO(failure);
    CHECK(failure.empty());
  }
}

}  // namespace brickshot::test
