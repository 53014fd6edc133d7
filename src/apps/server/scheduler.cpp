#include "apps/server/scheduler.hpp"

#include <fmt/format.h>
#include <sys/eventfd.h>

#include <algorithm>

#include "apps/server/refusal.hpp"
#include "platform/threads.hpp"

namespace brickshot::server {
namespace {

std::size_t threadsFor(const Settings& settings) {
  // Each brings a thread for thumbnails, one of oneTBB's, and half of one for models.
  constexpr int kStartedForEach = 3;
  const int wanted = settings.threads > 0 ? settings.threads : platform::defaultThreadCount();
  return static_cast<std::size_t>(
      std::max(1, platform::affordableThreadCount(wanted * kStartedForEach) / kStartedForEach));
}

}  // namespace

// A model spreads over the cores by itself and takes much memory, so few run at once; but at least two, so that one
// huge model does not hold up the other uploads.
Scheduler::Scheduler(const Settings& settings)
    : threads_(threadsFor(settings)),
      poolLimit_(tbb::global_control::max_allowed_parallelism, threads_),
      queueLength_(static_cast<std::size_t>(settings.queueLength)),
      timeoutSeconds_(settings.timeoutSeconds),
      wakeUp_(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC)),
      thumbnails_{WorkerPool(threads_)},
      models_{WorkerPool(std::max<std::size_t>(2, threads_ / 2))} {}

bool Scheduler::hasRoom(Lane lane) const {
  return jobs(lane) < state(lane).pool.size() + queueLength_;
}

std::size_t Scheduler::jobs(Lane lane) const {
  return state(lane).jobs;
}

void Scheduler::submit(const std::shared_ptr<Exchange>& exchange) {
  LaneState& lane = state(exchange->plan.lane);
  lane.pool.submit([this, exchange, submitted = Clock::now()] {
    exchange->response = perform(*exchange, submitted);
    std::string().swap(exchange->body);
    {
      const std::lock_guard lock(mutex_);
      finished_.push_back(exchange);
    }
    eventfd_write(wakeUp_.get(), 1);
  });
  ++lane.jobs;
}

std::vector<std::shared_ptr<Exchange>> Scheduler::collect() {
  eventfd_t count = 0;
  eventfd_read(wakeUp_.get(), &count);
  const std::lock_guard lock(mutex_);
  for (const auto& exchange : finished_) --state(exchange->plan.lane).jobs;
  return std::exchange(finished_, {});
}

Response Scheduler::perform(Exchange& exchange, Clock::time_point submitted) const {
  if (exchange.abandoned || secondsSince(submitted) > timeoutSeconds_) {
    return errorResponse(kBusy, "the request waited too long in the queue; try again shortly");
  }
  const Cancelled cancelled = [this, &exchange, start = Clock::now()] {
    return exchange.abandoned || secondsSince(start) > timeoutSeconds_;
  };
  try {
    return exchange.plan.work(exchange.body, cancelled);
  } catch (...) {
    if (!cancelled()) return currentErrorResponse();
    return errorResponse(kTimeout, fmt::format("the work was cancelled at the limit of {} seconds; raise it with "
                                               "--timeout",
                                               timeoutSeconds_));
  }
}

}  // namespace brickshot::server
