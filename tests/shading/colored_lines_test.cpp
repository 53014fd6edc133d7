#include <array>

#include "helpers/catch.hpp"
#include "raster/scenery.hpp"

namespace brickshot::test {

TEST_CASE("Lines with a colour of their own can be kept whatever becomes of the edges", "[shading]") {
  const Model model = modelOfText(drawingLine(2, "0x2FF0000", {{-20, -10, 0}, {20, -10, 0}}) +
                                  drawingLine(2, "24", {{-20, 10, 0}, {20, 10, 0}}));
  RenderOptions options = unlitOptions(32, 32);
  options.view = View{0, 0};
  options.ortho = true;
  options.scale = 1;
  options.lineWidth = 4;
  const auto ownAndEdge = [&] {
    const Image image = render(model, options).image;
    return std::array{image.at(16, 6), image.at(16, 26)};
  };
  constexpr Rgba kRed{255, 0, 0, 255};
  constexpr Rgba kGreen{0, 255, 0, 255};

  options.edges = Edges::On;
  options.edgeColor = kGreen;
  CHECK(ownAndEdge() == std::array{kGreen, kGreen});
  options.keepColoredLines = true;
  CHECK(ownAndEdge() == std::array{kRed, kGreen});
  options.edges = Edges::Off;
  CHECK(ownAndEdge() == std::array{kRed, Rgba{}});
  options.keepColoredLines = false;
  CHECK(ownAndEdge() == std::array{Rgba{}, Rgba{}});
}

}  // namespace brickshot::test
