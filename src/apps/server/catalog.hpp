#pragma once

#include <atomic>
#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

#include "brickshot/library.hpp"

namespace brickshot::server {

constexpr std::size_t kDefaultSearchResults = 50;
constexpr std::size_t kMostSearchResults = 1000;

/// What the library holds, as JSON. Thread-safe.
class Catalog {
 public:
  explicit Catalog(Library library) : library_(std::move(library)) {}

  /// The parts whose name or title holds every word, best first. The first search reads all the titles.
  std::string search(std::string_view words, std::size_t limit);
  [[nodiscard]] bool hasTitles() const { return hasTitles_; }
  [[nodiscard]] std::string colors() const;

 private:
  struct Part {
    std::string name;
    std::string title;
    /// The name and the title as searchable() gives them.
    std::string text;
  };

  std::shared_ptr<const std::vector<Part>> parts();

  Library library_;
  std::mutex mutex_;
  std::shared_ptr<const std::vector<Part>> parts_;
  /// The files whose titles are yet to be read, by their places among the parts.
  std::map<std::size_t, std::string> unread_;
  std::atomic<bool> hasTitles_ = false;
};

}  // namespace brickshot::server
