#pragma once

#include <vector>

#include "apps/guard/guard.hpp"
#include "apps/ldview/call.hpp"
#include "apps/ldview/snapshots.hpp"
#include "brickshot/diagnostics.hpp"
#include "brickshot/library.hpp"

namespace brickshot::ldview {

/// Writes the snapshot's picture, or one for each step, and adds the model's faults to `diagnostics`. Throws Error.
void drawSnapshot(const Call& call, const Library& library, const Snapshot& snapshot, guard::Guard& guard,
                  std::vector<Diagnostic>& diagnostics);

}  // namespace brickshot::ldview
