#include "library/folder_index.hpp"

#include <bit>
#include <functional>
#include <utility>

#include "ldraw/names.hpp"

namespace brickshot::library {
namespace {

std::uint32_t hashOfKey(std::string_view key) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>()(key));
}

}  // namespace

FolderIndex::FolderIndex(std::vector<std::string> names)
    : names_(std::move(names)), slots_(std::bit_ceil(2 * names_.size() + 1)) {
  for (std::uint32_t index = 0; index < names_.size(); ++index) {
    const std::string key = ldraw::nameKey(names_[index]);
    const std::uint32_t hash = hashOfKey(key);
    Slot& slot = slots_[placeOf(key, hash)];
    if (slot.name == kFree || names_[index] > names_[slot.name]) slot = {hash, index};
  }
}

const std::string* FolderIndex::find(std::string_view key) const {
  const Slot& slot = slots_[placeOf(key, hashOfKey(key))];
  return slot.name != kFree ? &names_[slot.name] : nullptr;
}

std::uint64_t FolderIndex::memoryBytes() const {
  constexpr std::size_t kBytesPerName = 100;
  return names_.size() * kBytesPerName;
}

std::size_t FolderIndex::placeOf(std::string_view key, std::uint32_t hash) const {
  for (std::size_t step = hash;; ++step) {
    const std::size_t place = step & (slots_.size() - 1);
    const Slot& slot = slots_[place];
    if (slot.name == kFree || (slot.hash == hash && ldraw::nameKey(names_[slot.name]) == key)) return place;
  }
}

}  // namespace brickshot::library
