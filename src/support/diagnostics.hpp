#pragma once

#include "brickshot/diagnostics.hpp"

namespace brickshot {

inline bool isIncomplete(const Diagnostic& diagnostic) {
  return diagnostic.severity == Severity::Incomplete;
}

}  // namespace brickshot
