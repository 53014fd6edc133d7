#pragma once

#include <filesystem>
#include <map>
#include <utility>
#include <vector>

#include "apps/guard/inputs.hpp"
#include "apps/ldview/keys.hpp"
#include "brickshot/library.hpp"

namespace brickshot::ldview {

/// The libraries that calls name. Each is opened once, so that the lines of a list share its cache.
class Libraries {
 public:
  /// Adds a warning if LDConfig is not found. Throws Error if there is no library where there must be.
  Library open(const Keys& keys, std::vector<std::string>& warnings, guard::Inputs& inputs);

 private:
  using Roots = std::vector<std::filesystem::path>;
  std::map<std::pair<Roots, std::filesystem::path>, Library> opened_;
};

}  // namespace brickshot::ldview
