#pragma once

#include <string>
#include <vector>

#include "apps/ldview/keys.hpp"

namespace brickshot::ldview {

/// A warning for each key that would change LDView's picture and has no counterpart here.
std::vector<std::string> unsupportedKeyWarnings(const Keys& keys);

}  // namespace brickshot::ldview
