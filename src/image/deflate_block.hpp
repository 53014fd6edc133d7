#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace brickshot {

/// One block of a deflate stream with its own Huffman codes (RFC 1951, section 3.2.7). The caller finds the matches.
class DeflateBlock {
 public:
  static constexpr std::size_t kShortestMatch = 3;
  static constexpr std::size_t kLongestMatch = 258;
  static constexpr std::size_t kWindow = 32768;

  /// The most that `write` stores: seven bytes for a token, the codes' own table, and eight bytes to spare.
  [[nodiscard]] std::size_t bound() const { return 7 * size_ + 512; }

  /// Empties the block, and makes room for this many literals, groups of four and matches.
  void begin(std::size_t mostTokens);

  void addLiteral(std::uint8_t byte) {
    ++counts_[byte];
    add(tokenOf(byte, kNothing, kNothing, kNothing));
  }
  void addFourLiterals(const std::uint8_t* bytes) {
    const Token token = tokenOf(bytes[0], bytes[1], bytes[2], bytes[3]);
    ++counts_[bytes[0]];
    ++counts_[bytes[1]];
    ++counts_[bytes[2]];
    ++counts_[bytes[3]];
    add(token);
  }
  /// The next `length` bytes repeat those `distance` before them.
  void addMatch(std::size_t length, std::size_t distance) {
    assert(length >= kShortestMatch && distance >= 1 && distance <= kWindow);
    const auto offset = static_cast<unsigned>(distance - 1);
    const unsigned symbol = distanceSymbolOf(offset);
    const Token extra = offset & kDistanceRanges[symbol].extraMask;
    const Token token =
        kDistanceRanges[symbol].first + tokenOf(0, 0, extra % (1U << kMostPlainBits), extra >> kMostPlainBits);
    const auto addPart = [&](std::size_t taken) {
      ++counts_[kLengths + taken];
      ++counts_[kDistances + symbol];
      add(token + taken);
      length -= taken;
    };
    while (length > kLongestMatch)
      addPart(length < kLongestMatch + kShortestMatch ? kLongestMatch - kShortestMatch : kLongestMatch);
    addPart(length);
  }

  /// Returns the number of bytes. Unless the block is the last, an empty stored block brings it to a byte boundary,
  /// so that blocks which were compressed apart can be joined.
  std::size_t write(std::span<std::uint8_t> target, bool last) const;

 private:
  /// A place in one table of bit strings: a literal's, a length's, a distance symbol's, or up to seven plain bits.
  using Piece = std::uint16_t;
  static constexpr unsigned kDistanceSymbols = 30;
  static constexpr unsigned kMostPlainBits = 7;
  static constexpr Piece kLengths = 256;
  static constexpr Piece kDistances = kLengths + kLongestMatch + 1;
  static constexpr Piece kPlainBits = kDistances + kDistanceSymbols;
  static constexpr Piece kPieces = kPlainBits + 256;
  static constexpr Piece kNothing = kPlainBits + 1;
  /// Literals and matches have one form, so that they are written without a branch, which no processor could predict.
  /// It is four pieces, the first in the lowest bits.
  using Token = std::uint64_t;

  static constexpr Token tokenOf(Token first, Token second, Token third, Token fourth) {
    return first | second << 16U | third << 32U | fourth << 48U;
  }

  /// The distances that share a symbol. Adding a length and the extra bits to `first` gives a match's token.
  struct DistanceRange {
    Token first;
    unsigned extraMask;
  };
  static const std::array<DistanceRange, kDistanceSymbols> kDistanceRanges;

  /// The ranges of section 3.2.5 double in width after every two, as a float's exponent and its next bit count them.
  static unsigned distanceSymbolOf(unsigned offset) {
    constexpr unsigned kBitsOfOne = std::bit_cast<unsigned>(1.0F) >> 22U;
    return offset < 2 ? offset
                      : (std::bit_cast<unsigned>(static_cast<float>(static_cast<int>(offset))) >> 22U) - kBitsOfOne;
  }

  void add(Token token) {
    assert(size_ < capacity_);
    tokens_[size_++] = token;
  }

  /// Uninitialised, so that only the pages in use take memory.
  std::unique_ptr<Token[]> tokens_;
  std::size_t capacity_ = 0;
  std::size_t size_ = 0;
  std::array<std::uint32_t, kPlainBits> counts_{};
};

}  // namespace brickshot
