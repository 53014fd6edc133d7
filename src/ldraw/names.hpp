#pragma once

#include <string>
#include <string_view>

namespace brickshot::ldraw {

/// The form in which file names are compared: lower case, single forward slashes, accents apart from their letters.
std::string nameKey(std::string_view name);

/// Whether it starts at a root or a drive letter.
bool isAbsoluteName(std::string_view key);
/// Whether it can only lead to a file below the folder that it is looked up in.
bool staysInside(std::string_view key);

}  // namespace brickshot::ldraw
