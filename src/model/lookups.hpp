#pragma once

#include <array>
#include <deque>
#include <mutex>
#include <optional>
#include <tuple>
#include <unordered_map>

#include "brickshot/model.hpp"
#include "library/finder.hpp"
#include "mesh/node.hpp"

namespace brickshot::model {

/// What the names in a model's files lead to. Each is looked up once, and with it all below it that is sure to be
/// needed, on all threads and in no order.
class Lookups {
 public:
  struct Lookup;
  /// One for each source that any name leads to.
  struct Found {
    const library::Source* source = nullptr;
    /// A thread has set out to look up its names.
    bool isFollowed = false;
    /// See namesOf.
    std::optional<std::vector<const Lookup*>> names{};
    /// What its file alone tells of its node, filled in by the thread that has just read it.
    mesh::Node draft{};
    std::size_t commands = 0;
    /// It has no texture, fault or hidden command, so the draft lacks only its children.
    bool isOrdinary = false;
    /// For the caller to set.
    mesh::Node* node = nullptr;
  };
  struct Lookup {
    const library::Place* place = nullptr;
    const std::string* key = nullptr;
    bool mayUpgrade = false;
    Found* found = nullptr;
    /// Where that is a 48-sided primitive, the one that was named.
    Found* plain = nullptr;
    /// Why a file that exists could not be read.
    std::string fault{};
  };

  Lookups(library::Finder& finder, const LoadOptions& options) : finder_(finder), options_(options) {}

  Found& foundOf(const library::Source& source);
  /// By the file's names; null for those that no command of `drawn` uses. If that is empty, all are drawn.
  const std::vector<const Lookup*>& namesOf(Found& found, const std::vector<bool>& drawn);

 private:
  using Key = std::tuple<const library::Place*, std::string_view, bool>;
  struct Hash {
    std::size_t operator()(const Key& key) const {
      return std::hash<std::string_view>()(std::get<1>(key)) ^ std::hash<const void*>()(std::get<0>(key));
    }
  };
  /// The order in which names are looked up: the likely largest files first, so that no thread is left alone with one.
  enum Turn : std::uint8_t { kSubpart, kNamedByModel, kPrimitive, kTurns };

  /// Both return how many lookups they have added to those that wait.
  std::size_t addNames(Found& found, const std::vector<bool>& drawn);
  std::size_t resolveNext();
  void upgrade(Lookup& lookup);

  library::Finder& finder_;
  const LoadOptions& options_;
  std::mutex mutex_;
  std::deque<Lookup> lookups_;
  std::array<std::vector<Lookup*>, kTurns> waiting_;
  std::unordered_map<Key, const Lookup*, Hash> byKey_;
  std::unordered_map<const library::Source*, Found> bySource_;
};

}  // namespace brickshot::model
