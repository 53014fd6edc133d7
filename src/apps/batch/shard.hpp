#pragma once

#include <cstdint>
#include <string_view>

namespace brickshot::batch {

/// One of `count` shares of a batch, counted from 1.
struct Shard {
  std::uint64_t index = 1;
  std::uint64_t count = 1;
};

/// Reads "I/N". Throws an Error of kind BadOption.
Shard parseShard(std::string_view text);

/// Which of the pictures 0 to total - 1 belong to a shard. Short runs of neighbours, which mostly share a model, are
/// dealt out like cards. Each round starts at another shard, so that no shard gets, say, all the large sizes.
class ShardDeal {
 public:
  ShardDeal(Shard shard, std::uint64_t total);

  /// The shard's first picture from this one on; `total` or more if there is none.
  [[nodiscard]] std::uint64_t firstFrom(std::uint64_t picture) const;
  /// How many pictures the shard has.
  [[nodiscard]] std::uint64_t size() const;

 private:
  /// Where the shard's run starts in this round.
  [[nodiscard]] std::uint64_t runStart(std::uint64_t round) const;

  Shard shard_;
  std::uint64_t total_;
  std::uint64_t runLength_;
};

}  // namespace brickshot::batch
