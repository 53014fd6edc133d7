#pragma once

#include <string>
#include <string_view>

namespace brickshot {

/// A message of the library as the programs say it: "the option 'max-pixels'" becomes "--max-pixels".
std::string withFlags(std::string_view message);

}  // namespace brickshot
