#pragma once

#include <tbb/global_control.h>

#include <cstddef>
#include <memory>
#include <mutex>
#include <vector>

#include "apps/server/exchange.hpp"
#include "apps/server/settings.hpp"
#include "apps/server/worker_pool.hpp"
#include "platform/descriptor.hpp"

namespace brickshot::server {

/// Runs the exchanges' work in their lanes, within the limits on queue and time. One thread calls all members.
class Scheduler {
 public:
  explicit Scheduler(const Settings& settings);

  [[nodiscard]] bool hasRoom(Lane lane) const;
  /// Waiting or running.
  [[nodiscard]] std::size_t jobs(Lane lane) const;
  void submit(const std::shared_ptr<Exchange>& exchange);
  /// Becomes readable when there is something to collect.
  [[nodiscard]] int descriptor() const { return wakeUp_.get(); }
  /// The exchanges that now have their response.
  std::vector<std::shared_ptr<Exchange>> collect();

 private:
  struct LaneState {
    WorkerPool pool;
    std::size_t jobs = 0;
  };

  LaneState& state(Lane lane) { return lane == Lane::Thumbnails ? thumbnails_ : models_; }
  [[nodiscard]] const LaneState& state(Lane lane) const { return lane == Lane::Thumbnails ? thumbnails_ : models_; }
  Response perform(Exchange& exchange, Clock::time_point submitted) const;

  std::size_t threads_;
  /// All requests share one limit on the threads that help them.
  tbb::global_control poolLimit_;
  std::size_t queueLength_;
  double timeoutSeconds_;
  platform::Descriptor wakeUp_;
  std::mutex mutex_;
  std::vector<std::shared_ptr<Exchange>> finished_;
  LaneState thumbnails_;
  LaneState models_;
};

}  // namespace brickshot::server
