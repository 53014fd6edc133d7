// The files are those of the Linux kernel's Documentation/admin-guide/cgroup-v2.rst and cgroup-v1/, and of proc(5).

#include "platform/cgroups.hpp"

#include <algorithm>
#include <charconv>
#include <fstream>
#include <iterator>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

namespace brickshot::platform {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

Words wordsIn(std::istream&& stream) {
  return {std::istream_iterator<std::string>(stream), {}};
}

/// Nothing for "max" and "-1", which both mean no limit.
std::optional<std::uint64_t> numberIn(const fs::path& file, std::size_t index = 0) {
  const Words words = wordsIn(std::ifstream(file));
  if (index >= words.size()) return std::nullopt;
  const char* end = words[index].data() + words[index].size();
  std::uint64_t number = 0;
  const auto [rest, error] = std::from_chars(words[index].data(), end, number);
  return error == std::errc() && rest == end ? std::optional(number) : std::nullopt;
}

bool listHolds(const std::string& commaList, std::string_view item) {
  return (',' + commaList + ',').find(',' + std::string(item) + ',') != std::string::npos;
}

struct Mount {
  /// The group that the mount point shows. In a container it is the container's own.
  fs::path group;
  fs::path point;
  bool isVersion2 = false;
  std::string options;
};

std::vector<Mount> cgroupMounts(const fs::path& root) {
  // A line is: ID PARENT DEVICE ROOT POINT OPTIONS [TAG...] - TYPE SOURCE SUPER_OPTIONS
  constexpr std::size_t kRootField = 3;
  constexpr std::size_t kPointField = 4;
  constexpr std::size_t kFewestFields = 10;
  std::vector<Mount> mounts;
  std::ifstream table(root / "proc/self/mountinfo");
  for (std::string line; std::getline(table, line);) {
    if (line.find(" - cgroup") == std::string::npos) continue;
    const Words fields = wordsIn(std::istringstream(line));
    if (fields.size() < kFewestFields) continue;
    mounts.push_back({fields[kRootField], root / fs::path(fields[kPointField]).relative_path(),
                      line.find(" - cgroup2 ") != std::string::npos, fields.back()});
  }
  return mounts;
}

template <class Number>
void tighten(std::optional<Number>& limit, Number value) {
  limit = std::min(limit.value_or(value), value);
}

/// `controllers` is empty for version 2, whose one hierarchy has them all.
void applyGroup(const fs::path& folder, const std::string& controllers, CgroupLimits& limits) {
  const bool isVersion2 = controllers.empty();
  if (isVersion2 || listHolds(controllers, "cpu")) {
    if (const auto quota = numberIn(folder / (isVersion2 ? "cpu.max" : "cpu.cfs_quota_us"))) {
      const auto period = isVersion2 ? numberIn(folder / "cpu.max", 1) : numberIn(folder / "cpu.cfs_period_us");
      if (period && *period > 0) tighten(limits.processors, static_cast<double>(*quota) / static_cast<double>(*period));
    }
  }
  if (isVersion2 || listHolds(controllers, "memory")) {
    // Version 1 spells "no limit" as a number just below 2^63.
    constexpr std::uint64_t kNoMemoryLimit = std::uint64_t{1} << 62U;
    const auto bytes = numberIn(folder / (isVersion2 ? "memory.max" : "memory.limit_in_bytes"));
    if (bytes && *bytes < kNoMemoryLimit) tighten(limits.memoryBytes, *bytes);
  }
  if (isVersion2 || listHolds(controllers, "pids")) {
    if (const auto most = numberIn(folder / "pids.max"))
      tighten(limits.tasksLeft, *most - std::min(*most, numberIn(folder / "pids.current").value_or(0)));
  }
}

void applyAncestry(const Mount& mount, const fs::path& group, const std::string& controllers, CgroupLimits& limits) {
  fs::path folder = mount.point;
  applyGroup(folder, controllers, limits);
  for (const fs::path& name : group.lexically_relative(mount.group)) {
    if (name == "." || name == "..") return;
    folder /= name;
    applyGroup(folder, controllers, limits);
  }
}

}  // namespace

CgroupLimits readCgroupLimits(const fs::path& root) {
  CgroupLimits limits;
  const std::vector<Mount> mounts = cgroupMounts(root);
  // A line is: HIERARCHY:CONTROLLERS:GROUP
  std::ifstream memberships(root / "proc/self/cgroup");
  for (std::string hierarchy, controllers, group; std::getline(memberships, hierarchy, ':') &&
                                                  std::getline(memberships, controllers, ':') &&
                                                  std::getline(memberships, group);) {
    for (const Mount& mount : mounts) {
      if (controllers.empty() ? mount.isVersion2 : listHolds(mount.options, controllers))
        applyAncestry(mount, group, controllers, limits);
    }
  }
  return limits;
}

}  // namespace brickshot::platform
