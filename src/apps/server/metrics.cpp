#include "apps/server/metrics.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <ctime>
#include <fstream>

namespace brickshot::server {
namespace {

std::string metricHeading(std::string_view name, std::string_view type, std::string_view help) {
  return fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name, help, type);
}

template <typename Number>
std::string singleMetric(std::string_view name, std::string_view help, Number value) {
  return metricHeading(name, name.ends_with("_total") ? "counter" : "gauge", help) +
         fmt::format("{} {}\n", name, value);
}

std::uint64_t residentBytes() {
  std::uint64_t allPages = 0;
  std::uint64_t residentPages = 0;
  std::ifstream("/proc/self/statm") >> allPages >> residentPages;
  return residentPages * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

}  // namespace

void Metrics::record(std::string_view route, unsigned status, double seconds) {
  RouteCounts& counts = routes_[route];
  ++counts.byStatus[status];
  ++counts.requests;
  counts.seconds += seconds;
  for (std::size_t bucket = 0; bucket < kBucketSeconds.size(); ++bucket) {
    if (seconds <= kBucketSeconds[bucket]) ++counts.within[bucket];
  }
}

std::string Metrics::requestsText() const {
  std::string text = metricHeading("brickshot_requests_total", "counter", "Finished requests.");
  for (const auto& [route, counts] : routes_) {
    for (const auto& [status, count] : counts.byStatus) {
      text += fmt::format("brickshot_requests_total{{route=\"{}\",status=\"{}\"}} {}\n", route, status, count);
    }
  }
  const std::string_view name = "brickshot_request_duration_seconds";
  text += metricHeading(name, "histogram", "From a request's first line to the end of its reply.");
  for (const auto& [route, counts] : routes_) {
    for (std::size_t bucket = 0; bucket < kBucketSeconds.size(); ++bucket) {
      text += fmt::format("{}_bucket{{route=\"{}\",le=\"{}\"}} {}\n", name, route, kBucketSeconds[bucket],
                          counts.within[bucket]);
    }
    text += fmt::format("{}_bucket{{route=\"{}\",le=\"+Inf\"}} {}\n", name, route, counts.requests);
    text += fmt::format("{}_sum{{route=\"{}\"}} {}\n", name, route, counts.seconds);
    text += fmt::format("{}_count{{route=\"{}\"}} {}\n", name, route, counts.requests);
  }
  return text;
}

std::string Metrics::text(const Load& load, std::uint64_t cacheBytes, std::uint64_t droppedLogLines) const {
  std::string text = requestsText();
  text += metricHeading("brickshot_jobs", "gauge", "Jobs that wait or run.");
  text += fmt::format("brickshot_jobs{{lane=\"thumbnails\"}} {}\n", load.thumbnailJobs);
  text += fmt::format("brickshot_jobs{{lane=\"models\"}} {}\n", load.modelJobs);
  text += singleMetric("brickshot_connections", "Open connections.", load.connections);
  text += singleMetric("brickshot_cache_hits_total", "Pictures found in the cache.", cacheHits_);
  text += singleMetric("brickshot_cache_misses_total", "Pictures that were drawn.", cacheMisses_);
  text += singleMetric("brickshot_cache_bytes", "Memory that the cache holds.", cacheBytes);
  text += singleMetric("brickshot_log_lines_dropped_total", "Lines that the log's reader was too slow for.",
                       droppedLogLines);
  text += singleMetric("process_resident_memory_bytes", "Resident memory.", residentBytes());
  text += singleMetric("process_cpu_seconds_total", "Processor time used.",
                       static_cast<double>(std::clock()) / CLOCKS_PER_SEC);
  text += metricHeading("brickshot_build_info", "gauge", "The release.");
  return text + "brickshot_build_info{version=\"" BRICKSHOT_VERSION "\"} 1\n";
}

}  // namespace brickshot::server
