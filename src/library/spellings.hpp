#pragma once

#include <string>
#include <vector>

namespace brickshot::library {

/// What else a key that was not found may stand for, in the order to try.
std::vector<std::string> otherSpellings(std::string key);

}  // namespace brickshot::library
