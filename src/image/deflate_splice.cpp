#include "image/deflate_splice.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace brickshot {
namespace {

/// Reads bits from the lowest of each byte up, and zeros past the end.
class DeflateBits {
 public:
  explicit DeflateBits(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  /// The next 57 bits or more.
  [[nodiscard]] std::uint64_t peek() const {
    const std::size_t start = position_ / 8;
    std::uint64_t word = 0;
    if (std::endian::native == std::endian::little && start + sizeof word <= bytes_.size()) {
      std::memcpy(&word, &bytes_[start], sizeof word);
    } else {
      for (std::size_t at = std::min(bytes_.size(), start + sizeof word); at > start; --at) {
        word = word << 8U | bytes_[at - 1];
      }
    }
    return word >> (position_ % 8);
  }
  unsigned take(unsigned count) {
    const auto value = static_cast<unsigned>(peek() & ((1U << count) - 1));
    skip(count);
    return value;
  }
  void skip(std::size_t count) { position_ += count; }
  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] bool exhausted() const { return position_ / 8 >= bytes_.size(); }

 private:
  std::span<const std::uint8_t> bytes_;
  std::size_t position_ = 0;
};

constexpr unsigned kEndOfBlock = 256;
constexpr unsigned kLiteralAndLengthSymbols = 288;
constexpr unsigned kDistanceSymbols = 32;

/// A canonical Huffman code. Short codes are looked up; the rare long ones are found by counting.
class HuffmanCode {
 public:
  struct Entry {
    std::uint16_t symbol = 0;
    /// Of the code and the extra bits after it.
    std::uint16_t bits = 0;
  };
  using ExtraBits = unsigned (*)(unsigned symbol);

  HuffmanCode(std::span<const std::uint8_t> lengths, ExtraBits extraBits) {
    for (const std::uint8_t length : lengths) ++counts_[length];
    counts_[0] = 0;
    std::array<unsigned, kMaxLength + 1> nextCode{};
    std::array<unsigned, kMaxLength + 1> nextRank{};
    for (unsigned length = 1; length <= kMaxLength; ++length) {
      nextCode[length] = (nextCode[length - 1] + counts_[length - 1]) * 2;
      nextRank[length] = nextRank[length - 1] + counts_[length - 1];
    }
    for (unsigned symbol = 0; symbol < lengths.size(); ++symbol) {
      const unsigned length = lengths[symbol];
      if (length == 0) continue;
      const Entry entry{static_cast<std::uint16_t>(symbol), static_cast<std::uint16_t>(length + extraBits(symbol))};
      byRank_[nextRank[length]++] = entry;
      const unsigned code = nextCode[length]++;
      if (length > kTableBits) continue;
      for (unsigned at = reversed(code, length); at < table_.size(); at += 1U << length) table_[at] = entry;
    }
  }

  [[nodiscard]] Entry decode(std::uint64_t bits) const {
    const Entry entry = table_[bits % table_.size()];
    return entry.bits != 0 ? entry : decodeLong(bits);
  }

 private:
  static constexpr unsigned kMaxLength = 15;
  static constexpr unsigned kTableBits = 11;

  static unsigned reversed(unsigned code, unsigned length) {
    unsigned result = 0;
    for (; length > 0; --length, code >>= 1U) result = result << 1U | (code & 1U);
    return result;
  }

  [[nodiscard]] Entry decodeLong(std::uint64_t bits) const {
    unsigned rank = 0;
    unsigned offset = 0;
    for (unsigned length = 1; length <= kMaxLength; ++length, bits >>= 1U) {
      offset = offset * 2 + static_cast<unsigned>(bits & 1U);
      if (offset < counts_[length]) return byRank_[rank + offset];
      rank += counts_[length];
      offset -= counts_[length];
    }
    return {kEndOfBlock, kMaxLength};
  }

  std::array<unsigned, kMaxLength + 1> counts_{};
  std::array<Entry, kLiteralAndLengthSymbols> byRank_{};
  std::array<Entry, std::size_t{1} << kTableBits> table_{};
};

using CodeLengths = std::array<std::uint8_t, kLiteralAndLengthSymbols + kDistanceSymbols>;

/// `lengths` holds those of the first `literalCount` literal and length symbols, then those of the distances.
void skipCodedData(DeflateBits& bits, std::span<const std::uint8_t> lengths, unsigned literalCount) {
  const HuffmanCode literals(lengths.first(literalCount),
                             [](unsigned symbol) { return symbol < 265 || symbol >= 285 ? 0 : (symbol - 261) / 4; });
  const HuffmanCode distances(lengths.subspan(literalCount),
                              [](unsigned symbol) { return symbol < 4 ? 0 : symbol / 2 - 1; });
  while (!bits.exhausted()) {
    const std::uint64_t window = bits.peek();
    const HuffmanCode::Entry entry = literals.decode(window);
    // Read whether or not one follows, since a branch would be mispredicted every few symbols.
    const unsigned distanceBits = distances.decode(window >> entry.bits).bits;
    bits.skip(entry.bits + (distanceBits & (kEndOfBlock - entry.symbol) >> 16U));
    if (entry.symbol == kEndOfBlock) return;
  }
}

void skipStoredBlock(DeflateBits& bits) {
  bits.skip((8 - bits.position() % 8) % 8);
  const std::size_t size = bits.take(16);
  bits.skip(16 + 8 * size);
}

void skipFixedBlock(DeflateBits& bits) {
  CodeLengths lengths{};
  lengths.fill(8);
  std::fill(lengths.begin() + 144, lengths.begin() + 256, 9);
  std::fill(lengths.begin() + 256, lengths.begin() + 280, 7);
  std::fill(lengths.begin() + kLiteralAndLengthSymbols, lengths.end(), 5);
  skipCodedData(bits, lengths, kLiteralAndLengthSymbols);
}

void skipDynamicBlock(DeflateBits& bits) {
  constexpr std::array<std::uint8_t, 19> kOrder{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
  const unsigned literalCount = bits.take(5) + 257;
  const unsigned symbolCount = literalCount + bits.take(5) + 1;
  const unsigned headerCount = bits.take(4) + 4;
  std::array<std::uint8_t, kOrder.size()> headerLengths{};
  for (unsigned index = 0; index < headerCount; ++index) {
    headerLengths[kOrder[index]] = static_cast<std::uint8_t>(bits.take(3));
  }
  const HuffmanCode header(headerLengths, [](unsigned) { return 0U; });

  CodeLengths lengths{};
  std::uint8_t length = 0;
  for (unsigned filled = 0; filled < symbolCount;) {
    const HuffmanCode::Entry entry = header.decode(bits.peek());
    bits.skip(entry.bits);
    unsigned repeats = 1;
    if (entry.symbol < 16) {
      length = static_cast<std::uint8_t>(entry.symbol);
    } else if (entry.symbol == 16) {
      repeats = 3 + bits.take(2);
    } else {
      length = 0;
      repeats = entry.symbol == 17 ? 3 + bits.take(3) : 11 + bits.take(7);
    }
    for (; repeats > 0 && filled < symbolCount; --repeats) lengths[filled++] = length;
  }
  skipCodedData(bits, std::span(lengths).first(symbolCount), literalCount);
}

}  // namespace

std::size_t reopenDeflate(std::span<std::uint8_t> buffer, std::size_t size) {
  DeflateBits bits(buffer.first(size));
  std::size_t finalMark = 0;
  for (bool isFinal = false; !isFinal && !bits.exhausted();) {
    finalMark = bits.position();
    isFinal = bits.take(1) != 0;
    const unsigned type = bits.take(2);
    if (type == 0) skipStoredBlock(bits);
    if (type == 1) skipFixedBlock(bits);
    if (type == 2) skipDynamicBlock(bits);
  }
  buffer[finalMark / 8] ^= static_cast<std::uint8_t>(1U << (finalMark % 8));

  // The stored block is three zero bits, padding to a whole byte, a length of 0 and its complement.
  const std::size_t end = bits.position();
  const std::size_t lengthAt = (end + 3 + 7) / 8;
  buffer[end / 8] &= static_cast<std::uint8_t>((1U << (end % 8)) - 1);
  std::ranges::fill(buffer.first(lengthAt + 2).subspan(end / 8 + 1), 0);
  std::ranges::fill(buffer.subspan(lengthAt + 2, 2), 0xFF);
  return lengthAt + 4;
}

std::uint32_t combineAdler32(std::uint32_t first, std::uint32_t second, std::size_t secondSize) {
  constexpr std::uint64_t kModulus = 65521;
  // The second text's running sum starts from the first's instead of from 1, at each of its bytes.
  const std::uint64_t carried = (first & 0xFFFFU) + kModulus - 1;
  const std::uint64_t sum = ((second & 0xFFFFU) + carried) % kModulus;
  const std::uint64_t sumOfSums = ((first >> 16U) + (second >> 16U) + secondSize % kModulus * carried) % kModulus;
  return static_cast<std::uint32_t>(sumOfSums << 16U | sum);
}

}  // namespace brickshot
