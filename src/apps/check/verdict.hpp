#pragma once

#include <string>

#include "brickshot/inspection.hpp"

namespace brickshot::check {

/// What came of checking one input. Notes leave it clean.
struct Verdict : InspectionResult {
  std::string input;
  /// Why it could not be checked; empty if it was.
  std::string error{};
  /// The path of its picture, if one was written.
  std::string picture{};
};

}  // namespace brickshot::check
