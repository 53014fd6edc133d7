#include "apps/batch/lettering.hpp"

#include <algorithm>

#include "helpers/catch.hpp"

namespace brickshot::test {

TEST_CASE("labels are wrapped between words, and keep their end", "[batch][lettering]") {
  using Lines = std::vector<std::string>;
  constexpr int kSize = 14;
  const int width = std::max(batch::textWidth("Minifig Torso", kSize), batch::textWidth("with Red Star", kSize));
  CHECK(batch::wrapText("Minifig Torso with Red Star", kSize, width, 3) == Lines{"Minifig Torso", "with Red Star"});
  CHECK(batch::wrapText("Minifig Torso with a Very Large Red Star", kSize, width, 2) ==
        Lines{"Minifig Torso", "…Red Star"});
  CHECK(batch::wrapText("ééééé", kSize, batch::textWidth("éé", kSize), 3) == Lines{"éé", "éé", "é"});
  CHECK(batch::wrapText("ab", kSize, 1, 3) == Lines{"a", "b"});
  CHECK(batch::wrapText(" ", kSize, width, 1).empty());
}

TEST_CASE("an accent is drawn above its letter", "[batch][lettering]") {
  const auto firstInkedRow = [](std::string_view text) {
    constexpr int kSide = 24;
    Image image(kSide, kSide);
    std::ranges::fill(image.pixels(), Rgba{0, 0, 0, 255});
    batch::drawText(image, 2, 0, text, kSide, {255, 255, 255, 255});
    const auto inked = std::ranges::find_if(image.pixels(), [](Rgba pixel) { return pixel.r > 0; });
    return (inked - image.pixels().begin()) / kSide;
  };
  CHECK(firstInkedRow("é") < firstInkedRow("e"));
  CHECK(firstInkedRow("ő") < firstInkedRow("o"));
  CHECK(firstInkedRow("e\xCC\x81") < firstInkedRow("e"));
}

}  // namespace brickshot::test
