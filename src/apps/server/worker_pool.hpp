#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace brickshot::server {

/// Threads of its own that run jobs in the order given. TBB's pool would not do: it promises neither order nor
/// progress, so there a long job could hold up a short one.
class WorkerPool {
 public:
  explicit WorkerPool(std::size_t threads);

  /// The job must not throw.
  void submit(std::function<void()> job);
  [[nodiscard]] std::size_t size() const { return threads_.size(); }

 private:
  void work(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any submitted_;
  std::deque<std::function<void()>> jobs_;
  std::vector<std::jthread> threads_;
};

}  // namespace brickshot::server
