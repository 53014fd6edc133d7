#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "brickshot/brickshot.hpp"
#include "helpers/zip_builder.hpp"

// A board is a row of four square cells, each 10 LDU wide, from the origin along +X and facing the front.
// A picture of it reads as one letter a cell: Red, Green, Blue, Yellow, Cyan, Magenta, White or blacK, in lower
// case if it is translucent; '.' for nothing and '?' for any other colour.
namespace brickshot::test {

/// Colours 1 B, 2 G, 4 R with a cyan edge, 14 Y, 16 W and 36 r; and, each filling cell 0 and certified, tile.dat,
/// s/tiles01.dat and the primitive face.dat; printed.dat is a tile under the red of the texture stripes.png.
std::vector<ZipMember> boardLibraryFiles();
const Library& boardLibrary();

/// A reference that moves a file from cell 0 to this one. The colour is a code.
std::string put(int cell, std::string_view color, std::string_view name = "tile.dat");
/// The same, turned to face away.
std::string putTurned(int cell, std::string_view color, std::string_view name);
/// The same, mirrored from left to right.
std::string putMirrored(int cell, std::string_view color, std::string_view name);
/// A quad that fills a cell, with its corners counter-clockwise from the front or from the back.
std::string front(int cell, std::string_view color);
std::string back(int cell, std::string_view color);

/// A PNG of one colour.
std::string plainPng(Rgba color, int size = 4);

Model load(const std::string& text, const LoadOptions& options = {});
/// One unlit pixel a LDU.
RenderOptions boardOptions();
std::string cells(const Model& model, const RenderOptions& options = boardOptions());
/// The diagnostics, one a line.
std::string messages(const Model& model);
/// The Error that `work` throws, as "Kind: message"; empty if there is none.
std::string failureOf(const std::function<void()>& work);

struct BoardCase {
  std::string name;
  std::string text;
  std::string cells;
  /// A part of its one message; empty if it must have none.
  std::string message = {};
  bool complete = true;
};

/// Loads each from memory as "case.ldr", and checks its cells and its messages.
void checkBoards(const std::vector<BoardCase>& cases);

}  // namespace brickshot::test
