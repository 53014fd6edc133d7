#pragma once

#include <cstdint>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>

namespace brickshot {

/// Shares immutable objects between threads, and forgets the least recently used past a size.
/// A key must always be used with the same type.
class Cache {
 public:
  explicit Cache(std::uint64_t capacityBytes) : capacity_(capacityBytes) {}

  template <class T>
  std::shared_ptr<const T> find(std::string_view key) {
    return std::static_pointer_cast<const T>(findAny(key));
  }
  /// Returns what the cache holds afterwards, which is another thread's object if that came first.
  template <class T>
  std::shared_ptr<const T> insert(std::string key, std::shared_ptr<const T> value, std::uint64_t bytes) {
    return std::static_pointer_cast<const T>(insertAny({std::move(key), std::move(value), bytes}));
  }
  /// Keeps a key without a value. Returns whether it was there already.
  bool mark(std::string key);

 private:
  struct Entry {
    std::string key;
    std::shared_ptr<const void> value;
    std::uint64_t bytes = 0;
  };
  std::shared_ptr<const void> findAny(std::string_view key);
  std::shared_ptr<const void> insertAny(Entry entry);

  std::mutex mutex_;
  std::uint64_t capacity_;
  std::uint64_t used_ = 0;
  std::list<Entry> newestFirst_;
  std::unordered_map<std::string_view, std::list<Entry>::iterator> index_;
};

}  // namespace brickshot
