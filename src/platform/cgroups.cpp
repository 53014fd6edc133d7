// The files are those of the Linux kernel's Documentation/admin-guide/cgroup-v2.rst and cgroup-v1/, and of proc(5).

#include "platform/cgroups.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>
#include <string_view>
#include <vector>

#include "platform/failure.hpp"
#include "platform/files.hpp"

namespace brickshot::platform {
namespace {

using Pieces = std::vector<std::string_view>;

/// Empty if it cannot be read. Every run waits for these files, and a first use of streams takes as long as they do.
std::string textOf(const std::string& path) {
  std::string text;
  try {
    const std::optional<InputFile> file = InputFile::openRegular(path.c_str());
    std::array<char, 4096> buffer{};
    while (const std::size_t count = file ? file->read(buffer) : 0) text.append(buffer.data(), count);
  } catch (const Failure&) {
    text.clear();
  }
  return text;
}

/// Without empty ones.
Pieces piecesOf(std::string_view text, std::string_view separators) {
  Pieces pieces;
  for (std::size_t end = 0, begin = 0; (begin = text.find_first_not_of(separators, end)) != std::string_view::npos;) {
    end = text.find_first_of(separators, begin);
    pieces.push_back(text.substr(begin, end - begin));
  }
  return pieces;
}

/// Nothing for "max" and "-1", which both mean no limit.
std::optional<std::uint64_t> numberIn(const std::string& file, std::size_t index = 0) {
  const std::string text = textOf(file);
  const Pieces words = piecesOf(text, " \t\n");
  if (index >= words.size()) return std::nullopt;
  const char* end = words[index].data() + words[index].size();
  std::uint64_t number = 0;
  const auto [rest, error] = std::from_chars(words[index].data(), end, number);
  return error == std::errc() && rest == end ? std::optional(number) : std::nullopt;
}

bool listHolds(std::string_view commaList, std::string_view item) {
  return (',' + std::string(commaList) + ',').find(',' + std::string(item) + ',') != std::string::npos;
}

struct Mount {
  /// The group that the mount point shows. In a container it is the container's own.
  std::string_view group;
  std::string point;
  bool isVersion2 = false;
  std::string_view options;
};

std::vector<Mount> cgroupMounts(std::string_view table, const std::string& root) {
  // A line is: ID PARENT DEVICE ROOT POINT OPTIONS [TAG...] - TYPE SOURCE SUPER_OPTIONS
  constexpr std::size_t kRootField = 3;
  constexpr std::size_t kPointField = 4;
  constexpr std::size_t kFewestFields = 10;
  std::vector<Mount> mounts;
  for (const std::string_view line : piecesOf(table, "\n")) {
    if (line.find(" - cgroup") == std::string_view::npos) continue;
    const Pieces fields = piecesOf(line, " ");
    if (fields.size() < kFewestFields) continue;
    mounts.push_back({fields[kRootField], root + std::string(fields[kPointField]),
                      line.find(" - cgroup2 ") != std::string_view::npos, fields.back()});
  }
  return mounts;
}

template <class Number>
void tighten(std::optional<Number>& limit, Number value) {
  limit = std::min(limit.value_or(value), value);
}

/// `controllers` is empty for version 2, whose one hierarchy has them all.
void applyGroup(const std::string& folder, std::string_view controllers, CgroupLimits& limits) {
  const bool isVersion2 = controllers.empty();
  if (isVersion2 || listHolds(controllers, "cpu")) {
    if (const auto quota = numberIn(folder + (isVersion2 ? "/cpu.max" : "/cpu.cfs_quota_us"))) {
      const auto period = isVersion2 ? numberIn(folder + "/cpu.max", 1) : numberIn(folder + "/cpu.cfs_period_us");
      if (period && *period > 0) tighten(limits.processors, static_cast<double>(*quota) / static_cast<double>(*period));
    }
  }
  if (isVersion2 || listHolds(controllers, "memory")) {
    // Version 1 spells "no limit" as a number just below 2^63.
    constexpr std::uint64_t kNoMemoryLimit = std::uint64_t{1} << 62U;
    const auto bytes = numberIn(folder + (isVersion2 ? "/memory.max" : "/memory.limit_in_bytes"));
    if (bytes && *bytes < kNoMemoryLimit) tighten(limits.memoryBytes, *bytes);
  }
  if (isVersion2 || listHolds(controllers, "pids")) {
    if (const auto most = numberIn(folder + "/pids.max"))
      tighten(limits.tasksLeft, *most - std::min(*most, numberIn(folder + "/pids.current").value_or(0)));
  }
}

void applyAncestry(const Mount& mount, std::string_view group, std::string_view controllers, CgroupLimits& limits) {
  std::string folder = mount.point;
  applyGroup(folder, controllers, limits);
  const Pieces shown = piecesOf(mount.group, "/");
  const Pieces names = piecesOf(group, "/");
  const auto [differing, firstBelow] = std::ranges::mismatch(shown, names);
  if (differing != shown.end()) return;
  for (auto name = firstBelow; name != names.end() && *name != ".."; ++name)
    applyGroup(folder.append("/").append(*name), controllers, limits);
}

}  // namespace

CgroupLimits readCgroupLimits(const std::filesystem::path& root) {
  CgroupLimits limits;
  const std::string table = textOf(root.native() + "/proc/self/mountinfo");
  const std::vector<Mount> mounts = cgroupMounts(table, root.native());
  const std::string memberships = textOf(root.native() + "/proc/self/cgroup");
  for (const std::string_view line : piecesOf(memberships, "\n")) {
    // A line is: HIERARCHY:CONTROLLERS:GROUP
    const std::string_view rest = line.substr(line.find(':') + 1);
    const std::size_t colon = rest.find(':');
    if (colon == std::string_view::npos) continue;
    const std::string_view controllers = rest.substr(0, colon);
    for (const Mount& mount : mounts) {
      if (controllers.empty() ? mount.isVersion2 : listHolds(mount.options, controllers))
        applyAncestry(mount, rest.substr(colon + 1), controllers, limits);
    }
  }
  return limits;
}

}  // namespace brickshot::platform
