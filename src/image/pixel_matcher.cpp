#include "image/pixel_matcher.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstring>
#include <utility>

#include "support/simd4.hpp"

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

/// A bit for each of 32 bytes that differs from the one `distance` before it.
[[gnu::always_inline]] inline std::uint32_t differences(const std::uint8_t* here, std::size_t distance) {
  return ~(bitsOf(loadByte16(here) == loadByte16(here - distance)) |
           bitsOf(loadByte16(here + 16) == loadByte16(here + 16 - distance)) << 16U);
}

/// Like matchLength, for a match that has turned out long, as over the background.
[[gnu::noinline]] std::size_t longMatchLength(const std::uint8_t* here, std::size_t distance, std::size_t most) {
  const std::uint8_t* const end = here + most;
  const std::uint8_t* next = here;
  const auto same = [&](std::size_t at) { return loadByte16(next + at) == loadByte16(next + at - distance); };
  while (end - next >= 64 && bitsOf(same(0) & same(16) & same(32) & same(48)) == 0xFFFF) next += 64;
  for (; end - next >= 32; next += 32) {
    if (const std::uint32_t bits = differences(next, distance))
      return static_cast<std::size_t>(next - here + std::countr_zero(bits));
  }
  while (next != end && differenceFromEarlier<std::uint8_t>(next, distance) == 0) ++next;
  return static_cast<std::size_t>(next - here);
}

/// How many bytes repeat those `distance` before them, up to `most`.
[[gnu::always_inline]] inline std::size_t matchLength(const std::uint8_t* here, std::size_t distance,
                                                      std::size_t most) {
  if (most < 32) return longMatchLength(here, distance, most);
  if (const std::uint32_t bits = differences(here, distance)) return static_cast<std::size_t>(std::countr_zero(bits));
  return 32 + longMatchLength(here + 32, distance, most - 32);
}

/// Compilers turn the conditional operator into a branch here, which is mispredicted half of the time.
std::size_t selectWithoutBranch(bool condition, std::size_t ifTrue, std::size_t ifFalse) {
  return ifFalse ^ ((ifFalse ^ ifTrue) & -static_cast<std::size_t>(condition));
}

}  // namespace

inline std::size_t PixelMatcher::distanceToLike(const std::uint8_t* text, std::size_t at) {
  const auto pixel = loadWord<std::uint32_t>(text + at);
  if (at >= kPixelBytes && loadWord<std::uint32_t>(text + at - kPixelBytes) == pixel) return kPixelBytes;
  const auto pair = loadWord<std::uint64_t>(text + at);
  // Fibonacci hashing (Knuth, The Art of Computer Programming, section 6.4).
  Sighting& ofPixel = lastPixel_[pixel * 0x9E3779B1U >> (32 - kPixelHashBits)];
  std::uint16_t& ofPair = lastPair_[pair * 0x9E3779B97F4A7C15U >> (64 - kPairHashBits)];
  const Sighting last = std::exchange(ofPixel, {pixel, static_cast<std::uint32_t>(at)});
  const std::size_t toPixel = at - last.at;
  const std::size_t toPair = (at - std::exchange(ofPair, static_cast<std::uint16_t>(at))) % DeflateBlock::kWindow;
  if (((last.pixel ^ pixel) | toPixel / DeflateBlock::kWindow) != 0) return 0;
  const std::size_t distance = selectWithoutBranch(toPair != 0, toPair, toPixel);
  return selectWithoutBranch(loadWord<std::uint64_t>(text + at - distance) == pair, distance, toPixel);
}

void PixelMatcher::findMatches(std::span<const std::uint8_t> lines, std::size_t width, DeflateBlock& block) {
  const std::uint8_t* text = lines.data();
  const std::size_t size = lines.size();
  const std::size_t stride = 1 + width * kPixelBytes;
  assert(size % stride == 0 && size <= Sighting{}.at);
  const std::size_t firstWithLineAbove = stride <= DeflateBlock::kWindow ? stride : size;
  lastPixel_.fill({});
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
    // A long run is cheaper as many matches with the pixel before than as many with a distant one.
    const std::size_t most = std::min(size - at, DeflateBlock::kLongestMatch);
    std::size_t end = at + matchLength(text + at, distance, distance == kPixelBytes ? size - at : most);
    // The line above can only do better if it also has the bytes around the end of this match.
    if (end - at < most && at >= firstWithLineAbove && end + kPixelBytes <= size &&
        differenceFromEarlier<std::uint64_t>(text + end - kPixelBytes, stride) == 0) {
      if (const std::size_t endByAbove = at + matchLength(text + at, stride, most); endByAbove > end) {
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
