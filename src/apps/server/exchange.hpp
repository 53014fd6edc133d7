#pragma once

#include <atomic>
#include <optional>
#include <string>

#include "apps/server/http.hpp"
#include "apps/server/plan.hpp"

struct MHD_Connection;

namespace brickshot::server {

/// One request on its way to a reply. While the Scheduler has it, other threads may touch `abandoned` alone.
struct Exchange {
  MHD_Connection* handle = nullptr;
  Clock::time_point start = Clock::now();
  Request request;
  Plan plan;
  std::string body;
  std::optional<Response> response;
  /// The client has gone, so the work is not worth finishing.
  std::atomic<bool> abandoned = false;
};

}  // namespace brickshot::server
