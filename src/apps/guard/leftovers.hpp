#pragma once

#include <filesystem>
#include <set>

namespace brickshot::guard {

/// Clears away the hidden, half-written files that a killed run left. A resumed batch writes the pictures that they
/// were to become, so they lie in the folders that it writes to.
class Leftovers {
 public:
  void noteWritten(const std::filesystem::path& picture) { folders_.insert(picture.parent_path()); }
  /// Spares files that are newer than this object, or whose writer is still running.
  void remove() const;

 private:
  std::filesystem::file_time_type start_ = std::filesystem::file_time_type::clock::now();
  std::set<std::filesystem::path> folders_;
};

}  // namespace brickshot::guard
