#pragma once

#include <cstdint>
#include <optional>

#include "platform/cgroups.hpp"

namespace brickshot::platform {

/// What the system lets this process use.
struct Quotas {
  /// The processors in the affinity mask.
  int processors = 1;
  CgroupLimits cgroup;
  /// What `ulimit -v` and `ulimit -d` leave, if they are set.
  std::optional<std::uint64_t> addressSpaceLeft;
};

Quotas currentQuotas();
/// Quotas::addressSpaceLeft alone, which is quick to find.
std::optional<std::uint64_t> addressSpaceLeft();

/// `wanted`, or fewer if there is no room for so many threads. At least 1.
int threadsThatFit(int wanted, const Quotas& quotas);

/// How many threads the quotas keep busy and have room for. At least 1.
int threadsWorthStarting(const Quotas& quotas);

}  // namespace brickshot::platform
