#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>

#include "apps/server/http.hpp"

namespace brickshot::server {

using Clock = std::chrono::steady_clock;

inline double secondsSince(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// Each lane has its own threads and queue, so that no amount of work in one makes the other wait.
enum class Lane {
  Thumbnails,  ///< Work known to be short: small pictures of library parts.
  Models,      ///< Uploads, whose cost only shows in the doing, and large pictures.
};

using Cancelled = std::function<bool()>;

/// What to do about a request, decided from its head alone: either `ready` or `work` is set.
struct Plan {
  /// The route's pattern. Metrics use it as a label, so it never holds a client's text.
  std::string_view route = "other";
  std::optional<Response> ready;
  /// Runs on a thread of the lane, and may throw.
  std::function<Response(std::string_view body, const Cancelled& cancelled)> work;
  Lane lane = Lane::Thumbnails;
};

/// How busy the server is now. Jobs count whether they wait or run.
struct Load {
  std::size_t connections = 0;
  std::size_t thumbnailJobs = 0;
  std::size_t modelJobs = 0;
};

}  // namespace brickshot::server
