#include "apps/batch/shard.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "brickshot/diagnostics.hpp"
#include "support/strings.hpp"

namespace brickshot::batch {
namespace {

constexpr std::uint64_t kMostShards = 1'000'000'000;
constexpr std::uint64_t kLongestRun = 32;
/// Runs stay short enough for this many rounds, so shards differ in size by less than 1%.
constexpr std::uint64_t kFewestRounds = 128;

/// The finaliser of SplitMix64. Unlike std::hash it is the same on every machine.
std::uint64_t scramble(std::uint64_t value) {
  value = (value ^ value >> 30U) * 0xBF58476D1CE4E5B9U;
  value = (value ^ value >> 27U) * 0x94D049BB133111EBU;
  return (value ^ value >> 31U) >> 1U;
}

}  // namespace

Shard parseShard(std::string_view text) {
  const std::vector<std::string_view> numbers = split(text, '/');
  const Shard shard{parseUnsigned(numbers.front()).value_or(0), parseUnsigned(numbers.back()).value_or(0)};
  if (numbers.size() != 2 || shard.index < 1 || shard.index > shard.count || shard.count > kMostShards) {
    throw Error(ErrorKind::BadOption,
                fmt::format("--shard: expected I/N with I from 1 to N, such as 1/8, not '{}'", excerpt(text)));
  }
  return shard;
}

ShardDeal::ShardDeal(Shard shard, std::uint64_t total)
    : shard_(shard),
      total_(total),
      runLength_(std::bit_floor(std::clamp<std::uint64_t>(total / shard.count / kFewestRounds, 1, kLongestRun))) {}

std::uint64_t ShardDeal::firstFrom(std::uint64_t picture) const {
  const std::uint64_t round = picture / (runLength_ * shard_.count);
  const std::uint64_t start = runStart(round);
  return picture < start + runLength_ ? std::max(picture, start) : runStart(round + 1);
}

std::uint64_t ShardDeal::size() const {
  const std::uint64_t fullRounds = total_ / (runLength_ * shard_.count);
  const std::uint64_t lastStart = std::min(runStart(fullRounds), total_);
  return fullRounds * runLength_ + std::min(total_ - lastStart, runLength_);
}

std::uint64_t ShardDeal::runStart(std::uint64_t round) const {
  return (round * shard_.count + (shard_.index - 1 + scramble(round)) % shard_.count) * runLength_;
}

}  // namespace brickshot::batch
