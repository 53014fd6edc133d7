#pragma once

#include <cstddef>
#include <functional>

namespace brickshot::platform {

/// One for each processor that the affinity mask and the cgroup's quota allow, or fewer if there is no room for them.
/// The quotas are read once.
int defaultThreadCount();

/// `wanted`, or fewer if there is no room for so many. At least 1.
int affordableThreadCount(int wanted);

/// Runs `work`, sharing the parallel work within it among affordableThreadCount(count) threads, the caller included.
/// Other calls that run meanwhile are not affected. Outside such a call, the count is defaultThreadCount().
/// It is always 1 in a process that was forked from one that had used threads.
void runWithThreads(int count, const std::function<void()>& work);

/// Calls `work` once for each allowed thread, but at most `most` times, and waits. It must not throw.
void runOnThreads(std::size_t most, const std::function<void()>& work);

/// Calls `body` on the allowed threads this many times, and as many times more as each call returns.
void spreadOverThreads(std::size_t count, const std::function<std::size_t()>& body);

}  // namespace brickshot::platform
