#include "support/cache.hpp"

#include <cassert>

namespace brickshot {

std::shared_ptr<const void> Cache::findAny(std::string_view key) {
  const std::lock_guard lock(mutex_);
  const auto found = index_.find(key);
  if (found == index_.end()) return nullptr;
  newestFirst_.splice(newestFirst_.begin(), newestFirst_, found->second);
  return found->second->value;
}

bool Cache::mark(std::string key) {
  const auto token = std::make_shared<const bool>();
  return insertAny({std::move(key), token}) != token;
}

std::shared_ptr<const void> Cache::insertAny(Entry entry) {
  constexpr std::uint64_t kBookkeepingBytes = 256;
  entry.bytes += entry.key.size() + kBookkeepingBytes;
  if (entry.bytes > capacity_) return entry.value;
  std::list<Entry> evicted;  // Freed after the lock is released.
  const std::lock_guard lock(mutex_);
  if (const auto found = index_.find(entry.key); found != index_.end()) return found->second->value;
  while (used_ + entry.bytes > capacity_) {
    assert(!newestFirst_.empty() && used_ >= newestFirst_.back().bytes);
    used_ -= newestFirst_.back().bytes;
    index_.erase(newestFirst_.back().key);
    evicted.splice(evicted.begin(), newestFirst_, std::prev(newestFirst_.end()));
  }
  used_ += entry.bytes;
  newestFirst_.push_front(std::move(entry));
  index_.emplace(newestFirst_.front().key, newestFirst_.begin());
  return newestFirst_.front().value;
}

}  // namespace brickshot
