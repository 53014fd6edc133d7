#include "ldraw/document.hpp"

#include <fmt/format.h>

#include "helpers/catch.hpp"

namespace brickshot::ldraw {
namespace {

/// Each block as its name, its first line's number and its text.
std::string blocksOf(std::string text) {
  const Document document(std::move(text), "plain.ldr");
  std::string blocks;
  for (const Document::Block& block : document.blocks())
    blocks += fmt::format("[{} {}: {}]", block.name, block.firstLine, block.text);
  return blocks;
}

TEST_CASE("Only a line of its own opens or closes a block", "[ldraw]") {
  CHECK(blocksOf("0 FILE a\n0 FILES b\n0 // 0 FILE c\n1 FILE d\nFILE e\n0 FILE\n0 NOFILE x !DATA\n0 y") ==
        "[a 2: 0 FILES b\n0 // 0 FILE c\n1 FILE d\nFILE e\n0 FILE\n]");
  CHECK(blocksOf("0 PROFILE !DATA\n0 NOFILE\n0 z") == "[plain.ldr 1: 0 PROFILE !DATA\n0 NOFILE\n0 z]");
  CHECK(blocksOf(" \t0  FILE a FILE\r\n\r\n0 !DATA FILE\r\n0 !: AA\r\n0 FILE !DATA") ==
        "[a FILE 2: \r\n][FILE 4: 0 !: AA\r\n][!DATA 6: ]");
}

TEST_CASE("A block's first line is numbered through any run of lines before it", "[ldraw]") {
  const std::size_t lines = GENERATE(0, 1, 239, 240, 241, 255, 256, 257, 70'000);
  const std::string gap(lines, '\n');
  const Document document(fmt::format("{0}0 FILE a\n{0}0 NOFILE\n{0}0 FILE b\n0 x", gap), "m.mpd");
  REQUIRE(document.blocks().size() == 2);
  CHECK(document.blocks()[0].firstLine == lines + 2);
  CHECK(document.blocks()[1].firstLine == 3 * lines + 4);
}

}  // namespace
}  // namespace brickshot::ldraw
