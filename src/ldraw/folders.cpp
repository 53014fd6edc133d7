#include "ldraw/folders.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>

#include "ldraw/names.hpp"
#include "support/strings.hpp"

namespace brickshot::ldraw {

std::shared_ptr<const Folders::Listing> Folders::list(const std::string& folder) const {
  auto listing = std::make_shared<Listing>();
  struct stat status {};
  if (::stat(folder.c_str(), &status) != 0 || !S_ISDIR(status.st_mode)) return listing;
  std::string version =
      fmt::format("{}:{}:{}.{}", status.st_dev, status.st_ino, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
  if (auto known = listings_.find<Listing>(version)) return known;
  std::error_code failure;
  for (std::filesystem::directory_iterator entry(folder, failure); !failure && entry != end(entry);
       entry.increment(failure)) {
    const std::string name = entry->path().filename();
    std::string& kept = (*listing)[nameKey(name)];
    kept = std::max(kept, name);
  }
  constexpr std::size_t kBytesPerName = 100;
  return listings_.insert<Listing>(std::move(version), listing, listing->size() * kBytesPerName);
}

std::optional<std::string> Folders::resolve(std::string folder, std::string_view key) const {
  constexpr std::size_t kLongestPath = 4096;
  if (key.size() > kLongestPath) return std::nullopt;
  for (const std::string_view segment : split(key, '/')) {
    if (segment.empty()) continue;
    std::string name(segment);
    if (segment != "..") {
      const auto listing = list(folder);
      const auto found = listing->find(name);
      if (found == listing->end()) return std::nullopt;
      name = found->second;
    }
    folder += folder.ends_with('/') ? name : '/' + name;
  }
  return folder;
}

}  // namespace brickshot::ldraw
