#include "library/folders.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <ctime>
#include <filesystem>

#include "ldraw/names.hpp"
#include "support/strings.hpp"

namespace brickshot::ldraw {
namespace {

constexpr std::size_t kBytesPerName = 100;
/// Some file systems keep time this coarsely, so a folder changed more lately may change again unnoticed.
constexpr std::time_t kSettlingSeconds = 2;

}  // namespace

std::shared_ptr<const Folders::Listing> Folders::list(const std::string& folder) const {
  if (auto known = byPath_.find<Listing>(folder)) return known;
  const std::shared_ptr<const Listing> listing = listAsItIsNow(folder);
  return byPath_.insert(folder, listing, listing->size() * kBytesPerName);
}

std::shared_ptr<const Folders::Listing> Folders::listAsItIsNow(const std::string& folder) const {
  auto listing = std::make_shared<Listing>();
  struct stat status {};
  if (::stat(folder.c_str(), &status) != 0 || !S_ISDIR(status.st_mode)) return listing;
  std::string version =
      fmt::format("{}:{}:{}.{}", status.st_dev, status.st_ino, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
  if (auto known = shared_.find<Listing>(version)) return known;
  const bool isSettled = status.st_mtim.tv_sec < std::time(nullptr) - kSettlingSeconds;
  std::error_code failure;
  for (std::filesystem::directory_iterator entry(folder, failure); !failure && entry != end(entry);
       entry.increment(failure)) {
    const std::string name = entry->path().filename();
    std::string& kept = (*listing)[nameKey(name)];
    kept = std::max(kept, name);
  }
  if (!isSettled) return listing;
  return shared_.insert<Listing>(std::move(version), listing, listing->size() * kBytesPerName);
}

bool Folders::mayHold(const std::string& folder, std::string_view key) const {
  return !byPath_.find<Listing>(folder) || resolve(folder, key);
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
