#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "apps/server/http.hpp"

namespace brickshot::server {

/// A line a request on standard error. It never waits for the reader: lines pile up to a bound, and then are dropped.
class RequestLog {
 public:
  void add(std::string_view client, const Request& request, const Response& response, double seconds);
  /// Writes as much as standard error takes now.
  void flush();
  [[nodiscard]] std::uint64_t droppedLines() const { return droppedLines_; }

 private:
  std::string pending_;
  std::uint64_t droppedLines_ = 0;
};

}  // namespace brickshot::server
