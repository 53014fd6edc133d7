#include <fmt/format.h>

#include "helpers/board.hpp"
#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"

namespace brickshot::test {
namespace {

/// With {0} for each number from 0, and {1} for the next.
std::string numbered(int count, const std::string& pattern) {
  std::string text;
  for (int index = 0; index < count; ++index) text += fmt::format(fmt::runtime(pattern), index, index + 1);
  return text;
}

/// Each level refers to the next so many times, and the last holds `leaf`.
std::string tree(int levels, int branches, const std::string& leaf) {
  std::string level = "0 FILE l{0}\n";
  for (int branch = 0; branch < branches; ++branch) level += put(0, "4", "l{1}");
  return numbered(levels, level) + fmt::format("0 FILE l{}\n", levels) + leaf;
}

std::string textured(const std::string& image) {
  return "0 !TEXMAP NEXT PLANAR 0 0 0 10 0 0 0 10 0 " + image + '\n' + front(0, "4");
}

}  // namespace

TEST_CASE("a bad line is reported with its place, and the rest is drawn", "[ldraw]") {
  const auto around = [](const std::string& line) { return put(0, "4") + line + '\n' + put(3, "2"); };
  const std::string skipped = "case.ldr:2: warning: skipped an unreadable line: ";
  checkBoards({
      {"short", around("3 4 0 0 0 1 1"), "R..G", skipped + "it has too few numbers", false},
      {"only a type", around("4"), "R..G", skipped + "it has too few numbers", false},
      {"short matrix", around("1 4 0 0 0 1 0 0 0 1 0 0 0 tile.dat"), "R..G", skipped + "it has too few numbers", false},
      {"no name", around("1 4 0 0 0 1 0 0 0 1 0 0 0 1"), "R..G", skipped + "it names no file", false},
      {"decimal comma", around("2 4 0 0 0 1 1 -1,5"), "R..G", skipped + "'-1,5' has a decimal comma", false},
      {"nan", around("2 4 nan 0 0 1 1 1"), "R..G", skipped + "'nan' is not a finite number", false},
      {"infinite", around("2 4 1e999 0 0 1 1 1"), "R..G", skipped + "'1e999' is not a finite number", false},
      {"huge", around("2 4 1e30 0 0 1 1 1"), "R..G", skipped + "'1e30' is too large", false},
      {"colour", around("2 red 0 0 0 1 1 1"), "R..G", skipped + "'red' is not a colour", false},
      {"missing, said once", around(put(1, "4", "No.dat") + put(2, "4", "no.dat")), "R..G",
       "case.ldr:2: warning: cannot find 'No.dat'", false},
      {"unknown type", around("7 4 0 0 0"), "R..G", "case.ldr:2: warning: skipped a line of unknown type '7'"},
      {"control characters", around("\x1B[2J"), "R..G", "'?[2J'"},
      {"a cycle",
       "0 FILE a.ldr\n" + put(0, "4") + put(1, "2", "b.ldr") + "0 FILE b.ldr\n" + put(0, "16") + put(1, "1", "A.LDR"),
       "RG..", "case.ldr:6: warning: skipped a reference that closes a cycle: a.ldr -> b.ldr -> a.ldr", false},
      {"itself", "0 FILE a\n" + put(0, "4") + put(1, "2", "a"), "R...", "cycle: a -> a", false},
  });
}

TEST_CASE("a flood of faults is cut short, but never hides that geometry is lacking", "[ldraw]") {
  const Model inOneFile = load(put(0, "4") + numbered(500, "x{0}\n") + "3 4\n");
  CHECK(inOneFile.diagnostics().size() < 110);
  CHECK_FALSE(inOneFile.complete());
  const Model inMany = load("0 FILE m\n" + numbered(1200, put(0, "4", "b{0}")) + numbered(1200, "0 FILE b{0}\nx\n") +
                            front(0, "4") + put(0, "4", "absent"));
  CHECK(inMany.diagnostics().size() < 1010);
  CHECK_FALSE(inMany.complete());
}

TEST_CASE("nothing to draw is an error that names its cause", "[ldraw]") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "case.ldr: nothing to draw"},
      {"0 Title\n0 STEP\n", "nothing to draw"},
      {"0 MLCAD HIDE " + put(0, "4"), "nothing to draw"},
      {put(0, "4") + "0 CLEAR\n", "nothing to draw"},
      {put(0, "0x7000000"), "nothing to draw"},
      {"3 4 0 0 0 1 1 1 2 2 2\n2 4 1 1 1 1 1 1\n", "nothing to draw"},
      {put(0, "4", "absent.dat"), "case.ldr:1: cannot find 'absent.dat'"},
      {"3 4 0,5 0 0 1 1 1 2 2 3\n", "decimal comma"},
      {"<html>\n", "unknown type '<html>'"},
      {plainPng({}), "not an LDraw file"},
      {"0 FILE a\n1 4 0 0 0 1e12 0 0 0 1 0 0 0 1 b\n0 FILE b\n1 4 0 0 0 1e12 0 0 0 1 0 0 0 1 tile.dat\n",
       "beyond 1e13"},
  };
  for (const auto& bad : cases)
    CHECK_THAT(failureOf([&] { render(load(bad.first)); }), containing("BadInput: ") && containing(bad.second));
}

TEST_CASE("each limit refuses with its flag, and gives way when raised", "[ldraw]") {
  struct Case {
    std::string flag;
    std::uint64_t Limits::*limit;
    std::uint64_t value;
    std::string text;
  };
  const std::string tile = put(0, "4");
  const std::string padded = tile + std::string(2000, '\n');
  const std::string emptyPng = plainPng({}, 20);
  std::vector<ZipMember> manyEntries{{"model.ldr", tile}};
  for (int index = 0; index < 100; ++index) manyEntries.push_back({std::to_string(index), ""});
  const auto mesh = [](const std::string& text) {
    return Case{"the option 'max-mesh-elements'", &Limits::meshElements, 1000, text};
  };
  const std::vector<Case> cases{
      {"the option 'max-file-size'", &Limits::fileBytes, 2000, padded},
      {"the option 'max-file-size'", &Limits::fileBytes, 2000, buildZip({{"model.ldr", padded}})},
      {"the option 'max-unpacked-size'", &Limits::unpackedBytes, 3000,
       buildZip({{"model.ldr", padded}, {"CustomParts/a.dat", padded}})},
      {"the option 'max-unpacked-size'", &Limits::unpackedBytes, 3000,
       buildZip({{"model.ldr", padded + put(0, "4", "bl_1.dat")}, {"model2.ldr", padded}})},
      {"the option 'max-nesting'", &Limits::nesting, 9, tree(10, 1, front(0, "16"))},
      // Every level is met early by a short way.
      {"the option 'max-nesting'", &Limits::nesting, 9,
       "0 FILE m\n" + put(0, "4", "l5") + numbered(10, put(0, "4", "l{0}")) + tree(10, 1, front(0, "16"))},
      {"the option 'max-elements'", &Limits::elements, 1000, tree(3, 10, tile)},
      {"the option 'max-elements'", &Limits::elements, 1000,
       tree(1, 40, numbered(40, front(0, "4")) + "0 CLEAR\n" + tile)},
      {"the option 'max-instances'", &Limits::instances, 999, tree(3, 10, tile)},
      {"the option 'max-texture-pixels'", &Limits::texturePixels, 799,
       "0 FILE m\n" + textured("a.png") + textured("b.png") + dataBlock("a.png", emptyPng) +
           dataBlock("b.png", emptyPng)},
      mesh(numbered(1001, front(0, "4"))),
      mesh("0 FILE m\n0 !LDRAW_ORG Part\n" + put(0, "4", "l0") + tree(3, 10, tile)),
      mesh("0 FILE m\n" + tile + numbered(100, "0 FILE b{0}\n")),
      mesh(tile + numbered(100, put(0, "4", "absent{0}"))),
      mesh(tile + numbered(100, "0 !TEXMAP START\n")),
      mesh(tile + numbered(200, "0 !COLOUR A CODE {0} VALUE #000000\n")),
      mesh(tile + numbered(1000, "0 STEP\n")),
      mesh("0 FILE m\n" + tile + numbered(3, put(0, "4", "b{0}")) + numbered(3, "0 FILE b{0}\n" + numbered(99, "x\n"))),
      mesh(buildZip(manyEntries)),
  };
  for (const Case& past : cases) {
    INFO(&past - cases.data());
    LoadOptions options;
    options.limits.*past.limit = past.value;
    CHECK_THAT(failureOf([&] { load(past.text, options); }),
               containing("Limit: ") && containing(fmt::format("limit of {} ", past.value)) && containing(past.flag));
    CHECK(cells(load(past.text)) == "R...");
  }

  LoadOptions small;
  small.limits.pixels = 399;
  CHECK_THAT(failureOf([&] { cells(load(tile, small)); }),
             containing("limit") && containing("the option 'max-pixels'"));
  small.limits.fileBytes = 2000;
  const Scratch scratch;
  for (const auto& path : {scratch.write("large.ldr", padded), scratch.write("m.ldr", put(0, "4", "large.ldr"))})
    CHECK_THAT(failureOf([&] { Model::fromFile(boardLibrary(), path, small); }),
               containing("large.ldr: more than the limit"));
}

TEST_CASE("the usual limits stop what would expand without end", "[ldraw]") {
  const auto refusal = [](const std::string& text) { return failureOf([&] { load(text); }); };
  CHECK_THAT(refusal(tree(70, 10, put(0, "4"))), containing("the option 'max-elements'"));
  CHECK_THAT(refusal(tree(70, 10, "")), containing("the option 'max-elements'"));
  CHECK_THAT(refusal(tree(7, 10, put(0, "4"))), containing("the option 'max-instances'"));
  CHECK_THAT(refusal(tree(2000, 1, put(0, "4"))), containing("the option 'max-nesting'"));
  CHECK_THAT(refusal(buildZip({{"model.ldr", "", false, 4'000'000'000}})),
             containing("the option 'max-unpacked-size'"));
  CHECK(cells(load(tree(999, 1, front(0, "16")))) == "R...");
}

TEST_CASE("loading can be cancelled", "[ldraw]") {
  LoadOptions options;
  options.cancelled = [] { return true; };
  CHECK_THAT(failureOf([&] { load(put(0, "4"), options); }), containing("Cancelled: "));
}

}  // namespace brickshot::test
