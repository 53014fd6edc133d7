#pragma once

#include <string>
#include <vector>

#include "brickshot/model.hpp"

// What a model's files say, without loading it. `fileOrPart` is as for Model::open, but a pipe is not read.
namespace brickshot {

struct ModelFiles {
  /// The model's file and those that it refers to, but for the library's.
  std::vector<std::string> paths;
  /// The textures that come from the library, by their names within it.
  std::vector<std::string> libraryTextures;
};

/// Follows every name in every block, drawn or not, and goes on past any that cannot be read.
ModelFiles filesOfModel(const Library& library, const std::string& fileOrPart, const LoadOptions& options);

/// Whether it is a sound part that only holds a number: neither it nor a file that it refers to has any geometry.
bool isEmptyPlaceholder(const Library& library, const std::string& fileOrPart, const LoadOptions& options);

}  // namespace brickshot
