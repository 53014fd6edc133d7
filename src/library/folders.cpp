#include "library/folders.hpp"

#include <fmt/format.h>

#include <system_error>
#include <utility>

#include "brickshot/diagnostics.hpp"
#include "platform/failure.hpp"
#include "platform/folder_listing.hpp"
#include "support/strings.hpp"

namespace brickshot::library {

std::shared_ptr<const FolderIndex> Folders::list(const std::string& folder) const {
  if (auto known = byPath_.find<FolderIndex>(folder)) return known;
  // Threads tend to miss the same folder together.
  const std::lock_guard lock(listingMutex_);
  return listOnce(folder);
}

void Folders::listUnlessBusy(const std::string& folder) const {
  if (const std::unique_lock lock(listingMutex_, std::try_to_lock); lock) listOnce(folder);
}

std::shared_ptr<const FolderIndex> Folders::listOnce(const std::string& folder) const {
  if (auto known = byPath_.find<FolderIndex>(folder)) return known;
  const std::shared_ptr<const FolderIndex> listing = listAsItIsNow(folder);
  return byPath_.insert(folder, listing, listing->memoryBytes());
}

std::shared_ptr<const FolderIndex> Folders::listAsItIsNow(const std::string& folder) const {
  auto listing = std::make_shared<FolderIndex>();
  std::optional<platform::FolderStamp> stamp;
  try {
    stamp = platform::folderStamp(folder);
    if (!stamp) return listing;
    if (auto known = shared_.find<FolderIndex>(stamp->version)) return known;
    listing = std::make_shared<FolderIndex>(platform::namesInFolder(folder));
  } catch (const platform::Failure& failure) {
    // A model may lie in a folder that can be entered but not listed. Later tasks look again.
    if (failure.code() == std::errc::permission_denied) return listing;
    throw Error(ErrorKind::Io, fmt::format("{}: cannot list the folder: {}", folder, failure.reason()));
  }
  if (!stamp->isSettled) return listing;
  return shared_.insert<FolderIndex>(std::move(stamp->version), listing, listing->memoryBytes());
}

bool Folders::mayHold(const std::string& folder, std::string_view key) const {
  const std::shared_ptr<const FolderIndex> listing = byPath_.find<FolderIndex>(folder);
  // An empty one may be of a folder that can only be entered.
  return !listing || listing->names().empty() || listing->contains(key.substr(0, key.find('/')));
}

std::optional<std::string> Folders::resolve(std::string folder, std::string_view key) const {
  constexpr std::size_t kLongestPath = 4096;
  if (key.size() > kLongestPath) return std::nullopt;
  for (const std::string_view segment : split(key, '/')) {
    if (segment.empty()) continue;
    std::string name(segment);
    if (segment != "..") {
      const auto listing = list(folder);
      const std::string* onDisk = listing->find(name);
      if (onDisk == nullptr) return std::nullopt;
      name = *onDisk;
    }
    folder += folder.ends_with('/') ? name : '/' + name;
  }
  return folder;
}

}  // namespace brickshot::library
