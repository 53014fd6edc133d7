#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace brickshot::platform {

/// The tightest limits of the process's control groups and their ancestors. What is not limited is unset.
struct CgroupLimits {
  /// Processor time per unit of time, such as 1.5.
  std::optional<double> processors;
  std::optional<std::uint64_t> memoryBytes;
  /// How many more threads or processes may be started.
  std::optional<std::uint64_t> tasksLeft;
};

/// Reads cgroups of versions 1 and 2, with `root` standing for "/". Files that are missing or malformed set no limit.
CgroupLimits readCgroupLimits(const std::filesystem::path& root = "/");

}  // namespace brickshot::platform
