#include "image/pixel_matcher.hpp"

#include <bit>
#include <cassert>
#include <cstring>
#include <utility>

namespace brickshot {
namespace {

constexpr std::size_t kPixelBytes = 4;

template <typename Word>
Word loadWord(const std::uint8_t* bytes) {
  Word word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

template <typename Word>
Word differenceFromEarlier(const std::uint8_t* here, std::size_t distance) {
  return loadWord<Word>(here) ^ loadWord<Word>(here - distance);
}

/// How many bytes repeat those `distance` before them, up to `most`.
std::size_t matchLength(const std::uint8_t* here, std::size_t distance, std::size_t most) {
  static_assert(std::endian::native == std::endian::little);
  std::size_t length = 0;
  for (; length + 16 <= most; length += 16) {
    const auto low = differenceFromEarlier<std::uint64_t>(here + length, distance);
    const auto high = differenceFromEarlier<std::uint64_t>(here + length + 8, distance);
    if ((low | high) == 0) continue;
    const std::uint64_t lowIsSame = low == 0 ? 1 : 0;
    return length + lowIsSame * 8 + static_cast<std::size_t>(std::countr_zero(low | (high & -lowIsSame))) / 8;
  }
  while (length < most && differenceFromEarlier<std::uint8_t>(here + length, distance) == 0) ++length;
  return length;
}

/// Compilers turn the conditional operator into a branch here, which is mispredicted half of the time.
std::size_t selectWithoutBranch(bool condition, std::size_t ifTrue, std::size_t ifFalse) {
  return ifFalse ^ ((ifFalse ^ ifTrue) & -static_cast<std::size_t>(condition));
}

}  // namespace

inline std::size_t PixelMatcher::distanceToLike(const std::uint8_t* text, std::size_t at) {
  // Fibonacci hashing (Knuth, The Art of Computer Programming, section 6.4).
  const auto hash = [](std::uint64_t value) { return value * 0x9E3779B97F4A7C15U >> (64 - kHashBits); };
  const auto pair = loadWord<std::uint64_t>(text + at);
  const auto pixel = loadWord<std::uint32_t>(text + at);
  const std::size_t pairAt = std::exchange(lastPair_[hash(pair)], at);
  const std::size_t pixelAt = std::exchange(lastPixel_[hash(pixel)], at);
  if (at >= kPixelBytes && differenceFromEarlier<std::uint32_t>(text + at, kPixelBytes) == 0) return kPixelBytes;
  const bool pairRepeats = loadWord<std::uint64_t>(text + pairAt) == pair;
  const std::size_t from = selectWithoutBranch(pairRepeats && at - pairAt <= DeflateBlock::kWindow, pairAt, pixelAt);
  return loadWord<std::uint32_t>(text + from) == pixel && at - from <= DeflateBlock::kWindow ? at - from : 0;
}

void PixelMatcher::findMatches(std::span<const std::uint8_t> lines, std::size_t width, DeflateBlock& block) {
  const std::uint8_t* text = lines.data();
  const std::size_t size = lines.size();
  const std::size_t stride = 1 + width * kPixelBytes;
  assert(size % stride == 0 && size <= UINT32_MAX);
  const std::size_t firstWithLineAbove = stride <= DeflateBlock::kWindow ? stride : size;
  lastPixel_.fill(0);
  lastPair_.fill(0);
  block.begin(size / stride * (1 + width));

  // `at` is the start of a pixel, or of the line that begins at `lineEnd`.
  for (std::size_t at = 0, lineEnd = 0; at < size;) {
    if (at == lineEnd) {
      block.addLiteral(text[at++]);
      lineEnd += stride;
    }
    std::size_t distance = at + 2 * kPixelBytes <= size ? distanceToLike(text, at) : 0;
    if (distance == 0) {
      block.addFourLiterals(text + at);
      at += kPixelBytes;
      continue;
    }
    std::size_t end = at + matchLength(text + at, distance, size - at);
    // The line above can only do better if it also has the bytes around the end of this match.
    if (at >= firstWithLineAbove && end + kPixelBytes <= size &&
        differenceFromEarlier<std::uint64_t>(text + end - kPixelBytes, stride) == 0) {
      if (const std::size_t endByAbove = at + matchLength(text + at, stride, size - at); endByAbove > end) {
        end = endByAbove;
        distance = stride;
      }
    }
    while (end > lineEnd) lineEnd += stride;
    end -= (end - lineEnd) % kPixelBytes;
    block.addMatch(end - at, distance);
    at = end;
  }
}

}  // namespace brickshot
