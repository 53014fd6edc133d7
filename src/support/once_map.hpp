#pragma once

#include <exception>
#include <mutex>
#include <unordered_map>
#include <utility>

namespace brickshot {

/// Makes the value of each key once, for the first thread that asks. Values stay in place while the map lives.
template <class Key, class Value>
class OnceMap {
 public:
  /// `fill` gets a default value to complete. If it throws, so does each call with this key.
  /// It may ask for other keys, but not for its own.
  template <class Fill>
  const Value& get(const Key& key, const Fill& fill) {
    std::unique_lock all(mutex_);
    Entry& entry = entries_[key];
    all.unlock();
    const std::lock_guard one(entry.mutex);
    try {
      if (!std::exchange(entry.isFilled, true)) fill(entry.value);
    } catch (...) {
      entry.failure = std::current_exception();
    }
    if (entry.failure) std::rethrow_exception(entry.failure);
    return entry.value;
  }

 private:
  struct Entry {
    std::mutex mutex;
    bool isFilled = false;
    std::exception_ptr failure;
    Value value{};
  };

  std::mutex mutex_;
  std::unordered_map<Key, Entry> entries_;
};

}  // namespace brickshot
