#include "platform/quotas.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>

namespace brickshot::platform {
namespace {

constexpr std::uint64_t kMebibyte = std::uint64_t{1} << 20U;
/// A thread reserves 4 MiB of stack and up to 64 MiB of heap, in glibc and in mimalloc. As much again is left for work.
constexpr std::uint64_t kAddressSpacePerThread = 2 * (4 + 64) * kMebibyte;
/// A thread touches about 2 MiB. Seven eighths of a container's memory are left for work.
constexpr std::uint64_t kMemoryPerThread = 16 * kMebibyte;

int processorsInAffinityMask() {
  // One set holds 1,024 processors, and Linux supports 8,192.
  std::array<cpu_set_t, 8> mask{};
  if (::sched_getaffinity(0, sizeof(mask), mask.data()) != 0) return static_cast<int>(::sysconf(_SC_NPROCESSORS_ONLN));
  return CPU_COUNT_S(sizeof(mask), mask.data());
}

}  // namespace

std::optional<std::uint64_t> addressSpaceLeft() {
  rlimit all{RLIM_INFINITY, RLIM_INFINITY};
  rlimit data = all;
  ::getrlimit(RLIMIT_AS, &all);
  ::getrlimit(RLIMIT_DATA, &data);
  const rlim_t most = std::min(all.rlim_cur, data.rlim_cur);
  if (most == RLIM_INFINITY) return std::nullopt;
  std::uint64_t pagesInUse = 0;
  std::ifstream("/proc/self/statm") >> pagesInUse;
  return most - std::min<std::uint64_t>(most, pagesInUse * static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE)));
}

Quotas currentQuotas() {
  return {processorsInAffinityMask(), readCgroupLimits(), addressSpaceLeft()};
}

int threadsThatFit(int wanted, const Quotas& quotas) {
  // The calling thread is there already.
  auto more = static_cast<std::uint64_t>(std::max(wanted, 1) - 1);
  if (quotas.addressSpaceLeft) more = std::min(more, *quotas.addressSpaceLeft / kAddressSpacePerThread);
  if (quotas.cgroup.memoryBytes) more = std::min(more, *quotas.cgroup.memoryBytes / kMemoryPerThread);
  // Others in the group may start tasks too.
  if (quotas.cgroup.tasksLeft) more = std::min(more, *quotas.cgroup.tasksLeft / 2);
  return 1 + static_cast<int>(more);
}

int threadsWorthStarting(const Quotas& quotas) {
  const double inMask = quotas.processors;
  const double busy = std::min(inMask, std::ceil(quotas.cgroup.processors.value_or(inMask)));
  return threadsThatFit(static_cast<int>(busy), quotas);
}

}  // namespace brickshot::platform
