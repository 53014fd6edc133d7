#include "platform/quotas.hpp"

#include <fmt/format.h>
#include <sched.h>

#include <thread>

#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"

namespace brickshot::platform {
namespace {

constexpr std::uint64_t kMiB = std::uint64_t{1} << 20U;

void mockVersion2(const test::Scratch& root, std::string_view group) {
  root.write("proc/self/cgroup", fmt::format("0::{}\n", group));
  root.write("proc/self/mountinfo",
             "22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw\n"
             "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
}

/// `shown` is the group at the mount points.
void mockVersion1(const test::Scratch& root, std::string_view shown) {
  root.write("proc/self/cgroup",
             "5:cpuset:/docker/abc\n4:cpu,cpuacct:/docker/abc\n3:memory:/docker/abc\n2:pids:/docker/abc\n"
             "1:name=systemd:/docker/abc\n0::/\n");
  std::string table;
  for (const char* controllers : {"cpuset", "cpu,cpuacct", "memory", "pids"})
    table += fmt::format("33 32 0:30 {0} /sys/fs/cgroup/{1} ro master:9 - cgroup cgroup rw,{1}\n", shown, controllers);
  root.write("proc/self/mountinfo", table);
}

int threadsOn(int processors, const test::Scratch& root) {
  return threadsWorthStarting({processors, readCgroupLimits(root.path()), std::nullopt});
}

TEST_CASE("The thread count is the lesser of a version 2 quota, rounded up, and the affinity mask", "[platform]") {
  const auto [quota, threads] = GENERATE(table<const char*, int>({{"200000 100000\n", 2},
                                                                  {"150000 100000\n", 2},
                                                                  {"1000 100000\n", 1},
                                                                  {"30000 10000\n", 3},
                                                                  {"9900000 100000\n", 64},
                                                                  {"max 100000\n", 64},
                                                                  {"", 64},
                                                                  {"100000\n", 64},
                                                                  {"100000 0\n", 64},
                                                                  {"2x 1\n", 64}}));
  const test::Scratch root;
  mockVersion2(root, "/");
  root.write("sys/fs/cgroup/cpu.max", quota);
  CHECK(threadsOn(64, root) == threads);
  CHECK(threadsOn(1, root) == 1);
}

TEST_CASE("The tightest limit among a group's ancestors holds", "[platform]") {
  const test::Scratch root;
  mockVersion2(root, "/pods/pod:1/box");
  root.write("sys/fs/cgroup/pods/cpu.max", "800000 100000\n");
  root.write("sys/fs/cgroup/pods/memory.max", "max\n");
  root.write("sys/fs/cgroup/pods/pids.max", "100\n");
  root.write("sys/fs/cgroup/pods/pids.current", "60\n");
  root.write("sys/fs/cgroup/pods/pod:1/cpu.max", "300000 100000\n");
  root.write("sys/fs/cgroup/pods/pod:1/box/cpu.max", "400000 100000\n");
  root.write("sys/fs/cgroup/pods/pod:1/box/memory.max", "1073741824\n");
  root.write("sys/fs/cgroup/pods/other/cpu.max", "100000 100000\n");
  const CgroupLimits limits = readCgroupLimits(root.path());
  CHECK(limits.processors == 3.0);
  CHECK(limits.memoryBytes == 1024 * kMiB);
  CHECK(limits.tasksLeft == 40U);
}

TEST_CASE("Version 1 groups are found on the host and within a container", "[platform]") {
  const bool inContainer = GENERATE(false, true);
  const test::Scratch root;
  mockVersion1(root, inContainer ? "/docker/abc" : "/");
  const auto write = [&](const char* controllers, const char* file, const char* text) {
    root.write(fmt::format("sys/fs/cgroup/{}/{}{}", controllers, inContainer ? "" : "docker/abc/", file), text);
  };
  write("cpu,cpuacct", "cpu.cfs_period_us", "100000\n");
  write("cpu,cpuacct", "cpu.cfs_quota_us", "-1\n");
  write("memory", "memory.limit_in_bytes", "9223372036854771712\n");
  write("pids", "pids.max", "max\n");
  CHECK(threadsOn(64, root) == 64);
  CHECK_FALSE(readCgroupLimits(root.path()).memoryBytes);
  write("cpu,cpuacct", "cpu.cfs_quota_us", "1250000\n");
  CHECK(threadsOn(64, root) == 13);
  write("memory", "memory.limit_in_bytes", "134217728\n");
  CHECK(threadsOn(64, root) == 9);
  write("pids", "pids.max", "5\n");
  write("pids", "pids.current", "1\n");
  CHECK(threadsOn(64, root) == 3);
}

TEST_CASE("A group outside what is mounted takes only the limits at the mount point", "[platform]") {
  const test::Scratch root;
  mockVersion2(root, "/../other");
  root.write("sys/fs/cgroup/cpu.max", "400000 100000\n");
  root.write("sys/fs/other/cpu.max", "100000 100000\n");
  CHECK(threadsOn(64, root) == 4);
  mockVersion1(root, "/docker/ab");
  root.write("sys/fs/cgroup/pids/pids.max", "9\n");
  root.write("sys/fs/cgroup/pids/abc/pids.max", "1\n");
  CHECK(readCgroupLimits(root.path()).tasksLeft == 9U);
}

TEST_CASE("Without cgroup files there is no limit", "[platform]") {
  CHECK(threadsOn(12, test::Scratch()) == 12);
}

TEST_CASE("A chosen thread count passes the processor quota, but not the room that there is", "[platform]") {
  Quotas quotas{2, {1.0, std::nullopt, std::nullopt}, std::nullopt};
  CHECK(threadsThatFit(32, quotas) == 32);
  quotas.addressSpaceLeft = 450 * kMiB;
  CHECK(threadsThatFit(32, quotas) == 4);
  quotas.addressSpaceLeft = 0;
  CHECK(threadsThatFit(32, quotas) == 1);
}

TEST_CASE("The affinity mask is read", "[platform]") {
  int processors = 0;
  std::thread([&processors] {
    cpu_set_t one{};
    CPU_SET(sched_getcpu(), &one);
    if (sched_setaffinity(0, sizeof(one), &one) == 0) processors = currentQuotas().processors;
  }).join();
  CHECK(processors == 1);
}

}  // namespace
}  // namespace brickshot::platform
