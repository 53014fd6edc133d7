#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "apps/batch/sources.hpp"

namespace brickshot::check {

struct Input {
  /// A path, "-" for standard input, or a name in the library.
  std::string name;
  bool isFile = false;
  /// It is one of the library's files, so the library's subparts are its own.
  bool isInLibrary = false;
  /// The path of its picture within a folder of pictures. No two inputs share one.
  std::filesystem::path pictureName{};
};

/// The inputs as a batch would take them, each once. Throws Error for a folder or a list that cannot be read.
std::vector<Input> listInputs(const Library& library, std::span<const std::filesystem::path> libraryRoots,
                              const batch::BatchInputs& wanted);

}  // namespace brickshot::check
