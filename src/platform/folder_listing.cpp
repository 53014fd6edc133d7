#include "platform/folder_listing.hpp"

#include <dirent.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <cerrno>
#include <ctime>
#include <memory>
#include <string_view>

#include "platform/failure.hpp"

namespace brickshot::platform {

std::optional<FolderStamp> folderStamp(const std::string& path) {
  // Some file systems keep time this coarsely.
  constexpr std::time_t kSettlingSeconds = 2;
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) {
    if (Failure::meansAbsent(errno)) return std::nullopt;
    throw Failure(errno);
  }
  if (!S_ISDIR(status.st_mode)) return std::nullopt;
  return FolderStamp{
      fmt::format("{}:{}:{}.{}", status.st_dev, status.st_ino, status.st_mtim.tv_sec, status.st_mtim.tv_nsec),
      status.st_mtim.tv_sec < std::time(nullptr) - kSettlingSeconds};
}

std::vector<std::string> namesInFolder(const std::string& path) {
  const auto close = [](DIR* open) { ::closedir(open); };
  const std::unique_ptr<DIR, decltype(close)> folder(::opendir(path.c_str()), close);
  if (!folder) throw Failure(errno);
  std::vector<std::string> names;
  while (true) {
    // Only errno tells a failure from the end.
    errno = 0;
    const dirent* entry = ::readdir(folder.get());
    if (entry == nullptr && errno != 0) throw Failure(errno);
    if (entry == nullptr) return names;
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
}

}  // namespace brickshot::platform
