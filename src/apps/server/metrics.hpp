#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "apps/server/plan.hpp"

namespace brickshot::server {

/// Counts finished requests, and writes them and the server's state in Prometheus's text format.
class Metrics {
 public:
  /// `route` must outlive this object.
  void record(std::string_view route, unsigned status, double seconds);
  void recordCacheUse(bool hit) { ++(hit ? cacheHits_ : cacheMisses_); }
  [[nodiscard]] std::string text(const Load& load, std::uint64_t cacheBytes, std::uint64_t droppedLogLines) const;

 private:
  static constexpr std::array kBucketSeconds{0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 5.0, 30.0};

  struct RouteCounts {
    std::map<unsigned, std::uint64_t> byStatus;
    std::array<std::uint64_t, kBucketSeconds.size()> within{};
    std::uint64_t requests = 0;
    double seconds = 0;
  };

  [[nodiscard]] std::string requestsText() const;

  std::map<std::string_view, RouteCounts> routes_;
  std::uint64_t cacheHits_ = 0;
  std::uint64_t cacheMisses_ = 0;
};

}  // namespace brickshot::server
