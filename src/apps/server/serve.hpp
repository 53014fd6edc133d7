#pragma once

#include "apps/server/settings.hpp"
#include "brickshot/library.hpp"

namespace brickshot::server {

/// Prints its address and serves until SIGTERM or SIGINT, then finishes the requests in flight; a second signal drops
/// them. Call it before the process has other threads. Throws Error if it cannot listen.
void serve(const Library& library, const Settings& settings);

}  // namespace brickshot::server
