#pragma once

#include <cerrno>
#include <string>
#include <system_error>

namespace brickshot::platform {

/// A system call that failed. The layers above add what was being done, and to which file.
class Failure : public std::system_error {
 public:
  explicit Failure(int errorNumber) : std::system_error(errorNumber, std::generic_category()) {}

  [[nodiscard]] std::string reason() const { return code().message(); }
  /// Whether the path leads to nothing, as opposed to something that cannot be reached just now.
  static bool meansAbsent(int errorNumber) {
    return errorNumber == ENOENT || errorNumber == ENOTDIR || errorNumber == ENAMETOOLONG || errorNumber == ELOOP;
  }
};

}  // namespace brickshot::platform
