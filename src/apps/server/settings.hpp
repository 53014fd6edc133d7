#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "brickshot/limits.hpp"

namespace brickshot::server {

/// What the operator decides. No request can change any of it.
struct Settings {
  std::string host = "127.0.0.1";
  /// 0 takes any free port.
  int port = 8080;
  /// Empty: no token is asked for.
  std::string token;
  /// For uploads that are encrypted Studio archives.
  std::string password;
  /// "*" allows any.
  std::vector<std::string> corsOrigins;
  /// Log only the server's own failures.
  bool quiet = false;

  std::uint64_t cacheBytes = std::uint64_t{64} << 20U;
  /// How long a client may keep a part's picture.
  int maxAgeSeconds = 86400;

  Limits limits;
  std::uint64_t bodyBytes = std::uint64_t{16} << 20U;
  /// 0 means one per core.
  int threads = 0;
  /// Jobs that may wait in each lane.
  int queueLength = 512;
  int connections = 4096;
  /// For one job's work, and again for its wait in the queue.
  double timeoutSeconds = 30;
  /// For a client to begin a request, to finish sending it, and to take the reply.
  double clientTimeoutSeconds = 30;
};

}  // namespace brickshot::server
