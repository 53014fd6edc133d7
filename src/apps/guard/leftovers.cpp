#include "apps/guard/leftovers.hpp"

#include <cerrno>
#include <csignal>
#include <limits>

#include "support/strings.hpp"

namespace brickshot::guard {
namespace {

/// writeOutput names its unfinished files ".brickshot-THREAD-TIME.partial".
bool isAbandoned(const std::string& name) {
  if (!name.starts_with(".brickshot-") || !name.ends_with(".partial")) return false;
  const std::uint64_t writer = parseUnsigned(split(name, '-')[1]).value_or(0);
  if (writer == 0 || writer > std::numeric_limits<pid_t>::max()) return false;
  // Signal 0 only asks whether it exists.
  return ::kill(static_cast<pid_t>(writer), 0) != 0 && errno == ESRCH;
}

}  // namespace

void Leftovers::remove() const {
  for (const std::filesystem::path& folder : folders_) {
    std::error_code failure;
    for (std::filesystem::directory_iterator entry(folder / ".", failure), end; entry != end && !failure;
         entry.increment(failure)) {
      std::error_code ignored;
      if (isAbandoned(entry->path().filename().native()) && entry->last_write_time(ignored) < start_) {
        std::filesystem::remove(entry->path(), ignored);
      }
    }
  }
}

}  // namespace brickshot::guard
