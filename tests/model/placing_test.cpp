// A model of many pieces is placed on all threads, and must come out as it would on one.

#include "helpers/catch.hpp"
#include "raster/scenery.hpp"

namespace brickshot::test {
namespace {

constexpr int kRows = 12;
constexpr int kTilesInRow = 600;

/// Each row is a submodel under a colour of its own, which its tiles name. Every seventh tile is invisible, and every
/// eleventh has no geometry.
std::string floorOfTiles() {
  std::string text = "0 FILE floor.ldr\n0 !COLOUR None CODE 600 VALUE #000000 EDGE #000000 ALPHA 0\n";
  for (int row = 0; row < kRows; ++row) {
    text += fmt::format("0 !COLOUR Own CODE 500 VALUE #{:02X}0000 EDGE #000000\n", 20 * row + 10);
    text += fmt::format("1 16 0 {} 0 1 0 0 0 1 0 0 0 1 row.ldr\n", row);
  }
  text += "0 FILE row.ldr\n";
  for (int tile = 0; tile < kTilesInRow; ++tile) {
    text += fmt::format("1 {} {} 0 0 1 0 0 0 1 0 0 0 1 {}.dat\n", tile % 7 == 3 ? 600 : 500, tile,
                        tile % 11 == 4 ? "bare" : "tile");
  }
  return text +
         "0 FILE tile.dat\n0 !LDRAW_ORG Unofficial_Part\n4 16 0 0 0 1 0 0 1 1 0 0 1 0\n"
         "0 FILE bare.dat\n0 !LDRAW_ORG Unofficial_Part\n";
}

TEST_CASE("Thousands of pieces keep their order, places and colours on any number of threads", "[model]") {
  LoadOptions load;
  load.threads = GENERATE(1, 4);
  RenderOptions options = unlitOptions(kTilesInRow, kRows);
  options.view = View{0, 0};
  options.ortho = true;
  options.scale = 1;
  options.idBuffer = true;
  const Rendering rendering = render(Model::fromMemory(Library({}), floorOfTiles(), "floor.mpd", load), options);

  std::vector<std::uint32_t> ids;
  Image colors(kTilesInRow, kRows);
  std::uint32_t shown = 0;
  for (int row = 0; row < kRows; ++row) {
    for (int tile = 0; tile < kTilesInRow; ++tile) {
      const bool shows = tile % 7 != 3 && tile % 11 != 4;
      ids.push_back(shows ? ++shown : 0);
      if (shows) colors.at(tile, row) = {static_cast<std::uint8_t>(20 * row + 10), 0, 0, 255};
    }
  }
  CHECK(rendering.instances.size() == shown);
  CHECK((rendering.ids == ids));
  CHECK((rendering.image == colors));
}

TEST_CASE("Many pieces may lie below a long chain of submodels", "[model]") {
  constexpr int kLevels = 2000;
  std::string text;
  for (int level = 0; level < kLevels; ++level) {
    text += fmt::format("0 FILE {}.ldr\n1 16 0 0 0 1 0 0 0 1 0 0 0 1 {}.ldr\n", level, level + 1);
    text += "1 4 0 0 0 1 0 0 0 1 0 0 0 1 tile.dat\n";
  }
  text += fmt::format("0 FILE {}.ldr\n1 16 0 0 0 1 0 0 0 1 0 0 0 1 floor.ldr\n", kLevels) + floorOfTiles();
  LoadOptions load;
  load.threads = 4;
  load.limits.nesting = kLevels + 10;
  CHECK(Model::fromMemory(Library({}), text, "chain.mpd", load).info().parts == kLevels + kRows * kTilesInRow);
}

}  // namespace
}  // namespace brickshot::test
