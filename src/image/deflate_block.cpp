#include "image/deflate_block.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <vector>

namespace brickshot {
namespace {

constexpr unsigned kEndOfBlock = 256;
constexpr unsigned kFirstLengthSymbol = 257;
constexpr unsigned kLiteralAndLengthSymbols = 286;
/// The format allows 15. With 14, a whole match (14 + 5 + 14 + 13 bits) or four literals fit one store.
constexpr unsigned kLongestCode = 14;

/// A string of bits, the first in the lowest place.
struct Bits {
  std::uint64_t value = 0;
  unsigned count = 0;
  friend Bits operator+(Bits first, Bits second) {
    return {first.value | second.value << first.count, first.count + second.count};
  }
};

/// Stores eight bytes at a time, so the target needs that many to spare.
class BitWriter {
 public:
  explicit BitWriter(std::uint8_t* target) : next_(target) {}
  void put(Bits bits) {
    static_assert(std::endian::native == std::endian::little);
    assert(bits.count <= 56);
    pending_ = pending_ + bits;
    std::memcpy(next_, &pending_.value, sizeof pending_.value);
    next_ += pending_.count / 8;
    pending_ = {pending_.value >> (pending_.count & ~7U), pending_.count % 8};
  }
  void padToByte() { put({0, (8 - pending_.count) % 8}); }
  [[nodiscard]] const std::uint8_t* next() const { return next_; }

 private:
  std::uint8_t* next_;
  Bits pending_;
};

/// The depth of each leaf in Huffman's tree, for two or more rising weights. Joined nodes come in rising order too,
/// so the lightest node is at the head of the leaves or of those (van Leeuwen, 1976).
std::vector<unsigned> huffmanDepths(std::vector<std::uint32_t> weights) {
  const std::size_t leaves = weights.size();
  weights.resize(2 * leaves - 1);
  std::vector<unsigned> parents(weights.size());
  std::size_t nextLeaf = 0;
  std::size_t nextJoined = leaves;
  for (std::size_t node = leaves; node < weights.size(); ++node) {
    for (int child = 0; child < 2; ++child) {
      const bool takeLeaf = nextLeaf < leaves && (nextJoined == node || weights[nextLeaf] <= weights[nextJoined]);
      const std::size_t lightest = takeLeaf ? nextLeaf++ : nextJoined++;
      weights[node] += weights[lightest];
      parents[lightest] = static_cast<unsigned>(node);
    }
  }
  std::vector<unsigned> depths(weights.size());
  for (std::size_t node = weights.size() - 1; node-- > 0;) depths[node] = depths[parents[node]] + 1;
  depths.resize(leaves);
  return depths;
}

unsigned reversedBits(unsigned code, unsigned count) {
  unsigned result = 0;
  for (; count > 0; --count, code >>= 1U) result = result << 1U | (code & 1U);
  return result;
}

/// The canonical Huffman code (section 3.2.2) for symbols that occur this often.
template <std::size_t kSymbols>
std::array<Bits, kSymbols> huffmanCode(const std::array<std::uint32_t, kSymbols>& counts, unsigned longest) {
  // Count above, symbol below. Decoders want two codes at least, so the first two symbols always get one.
  std::vector<std::uint64_t> used;
  used.reserve(kSymbols);
  for (std::size_t symbol = 0; symbol < kSymbols; ++symbol) {
    if (counts[symbol] > 0 || symbol < 2) used.push_back(std::uint64_t{counts[symbol]} << 32U | symbol);
  }
  std::ranges::sort(used);

  // Counting rare symbols as commoner than they are flattens the tree, and the rarest is the deepest.
  std::vector<std::uint32_t> weights(used.size());
  std::vector<unsigned> depths;
  for (std::uint32_t least = 1; depths.empty() || depths.front() > longest; least *= 2) {
    std::ranges::transform(used, weights.begin(),
                           [&](std::uint64_t entry) { return std::max<std::uint32_t>(entry >> 32U, least); });
    depths = huffmanDepths(weights);
  }

  std::array<Bits, kSymbols> codes{};
  std::array<unsigned, kLongestCode + 1> nextCode{};
  for (std::size_t rank = 0; rank < used.size(); ++rank) {
    assert(depths[rank] <= longest);
    codes[static_cast<std::uint32_t>(used[rank])].count = depths[rank];
    if (depths[rank] < longest) ++nextCode[depths[rank] + 1];
  }
  for (unsigned length = 1; length <= longest; ++length)
    nextCode[length] = (nextCode[length - 1] + nextCode[length]) * 2;
  for (Bits& code : codes) code.value = reversedBits(nextCode[code.count]++, code.count);
  return codes;
}

/// The lengths of both codes, themselves coded, with runs of unused symbols shortened.
void writeCodeLengths(BitWriter& out, std::span<const Bits> literals, std::span<const Bits> distances) {
  constexpr std::array<std::uint8_t, 19> kOrder{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15};
  constexpr unsigned kLongestLengthCode = 7;
  constexpr unsigned kZeroRun = 18;
  constexpr unsigned kShortestZeroRun = 11;
  constexpr unsigned kLongestZeroRun = 138;

  struct CodedLength {
    unsigned symbol;
    Bits extra;
  };
  std::vector<CodedLength> lengths;
  lengths.reserve(literals.size() + distances.size());
  for (const std::span<const Bits> codes : {literals, distances}) {
    for (std::size_t symbol = 0; symbol < codes.size();) {
      unsigned zeros = 0;
      while (symbol + zeros < codes.size() && zeros < kLongestZeroRun && codes[symbol + zeros].count == 0) ++zeros;
      const bool isRun = zeros >= kShortestZeroRun;
      lengths.push_back(isRun ? CodedLength{kZeroRun, {zeros - kShortestZeroRun, 7}}
                              : CodedLength{codes[symbol].count, {}});
      symbol += isRun ? zeros : 1;
    }
  }
  std::array<std::uint32_t, kOrder.size()> counts{};
  for (const CodedLength& length : lengths) ++counts[length.symbol];
  const auto codes = huffmanCode(counts, kLongestLengthCode);

  out.put(Bits{literals.size() - kFirstLengthSymbol, 5} + Bits{distances.size() - 1, 5} + Bits{kOrder.size() - 4, 4});
  for (const std::uint8_t symbol : kOrder) out.put({codes[symbol].count, 3});
  for (const CodedLength& length : lengths) out.put(codes[length.symbol] + length.extra);
}

/// A length as the format spells it: the range that it lies in, and its place within that.
struct LengthRange {
  unsigned symbol;
  Bits extra;
};

/// The ranges of section 3.2.5 double in width after every four.
LengthRange rangeOfLength(unsigned length) {
  if (length == DeflateBlock::kLongestMatch) return {kLiteralAndLengthSymbols - 1, {}};
  const auto offset = static_cast<unsigned>(length - DeflateBlock::kShortestMatch);
  const unsigned extraBits = static_cast<unsigned>(std::bit_width(offset | 4U)) - 3;
  return {kFirstLengthSymbol + 4 * extraBits + (offset >> extraBits), {offset & ((1U << extraBits) - 1), extraBits}};
}

}  // namespace

void DeflateBlock::begin(std::size_t mostTokens) {
  if (capacity_ < mostTokens) {
    tokens_ = std::make_unique_for_overwrite<Token[]>(mostTokens);
    capacity_ = mostTokens;
  }
  size_ = 0;
  counts_.fill(0);
}

constexpr std::array<DeflateBlock::DistanceRange, DeflateBlock::kDistanceSymbols> DeflateBlock::kDistanceRanges = [] {
  std::array<DistanceRange, kDistanceSymbols> ranges{};
  for (unsigned symbol = 0; symbol < kDistanceSymbols; ++symbol) {
    const unsigned extraBits = std::max(symbol / 2, 1U) - 1;
    const unsigned lowBits = std::min(extraBits, kMostPlainBits);
    // Plain bits stand in the table behind a leading 1.
    ranges[symbol] = {tokenOf(kLengths, kDistances + symbol, kPlainBits + (1U << lowBits),
                              kPlainBits + (1U << (extraBits - lowBits))),
                      (1U << extraBits) - 1};
  }
  return ranges;
}();

std::size_t DeflateBlock::write(std::span<std::uint8_t> target, bool last) const {
  std::array<std::uint32_t, kLiteralAndLengthSymbols> literalCounts{};
  std::copy_n(counts_.begin(), kLengths, literalCounts.begin());
  literalCounts[kEndOfBlock] = 1;
  for (unsigned length = kShortestMatch; length <= kLongestMatch; ++length) {
    literalCounts[rangeOfLength(length).symbol] += counts_[kLengths + length];
  }
  std::array<std::uint32_t, kDistanceSymbols> distanceCounts{};
  std::copy(counts_.begin() + kDistances, counts_.end(), distanceCounts.begin());
  const auto literalCodes = huffmanCode(literalCounts, kLongestCode);
  const auto distanceCodes = huffmanCode(distanceCounts, kLongestCode);

  std::array<Bits, kPieces> pieces{};
  std::copy_n(literalCodes.begin(), kLengths, pieces.begin());
  for (unsigned length = kShortestMatch; length <= kLongestMatch; ++length) {
    const LengthRange range = rangeOfLength(length);
    pieces[kLengths + length] = literalCodes[range.symbol] + range.extra;
  }
  std::ranges::copy(distanceCodes, pieces.begin() + kDistances);
  for (unsigned marked = 1; marked < kPieces - kPlainBits; ++marked) {
    pieces[kPlainBits + marked] = {marked - std::bit_floor(marked), static_cast<unsigned>(std::bit_width(marked)) - 1};
  }

  constexpr Bits kStoredBlock{0, 2};
  constexpr Bits kDynamicBlock{2, 2};
  BitWriter header(target.data());
  header.put(Bits{last ? 1U : 0U, 1} + kDynamicBlock);
  writeCodeLengths(header, literalCodes, distanceCodes);
  // A copy whose address nobody has stays in registers.
  BitWriter out = header;
  for (const Token token : std::span(tokens_.get(), size_)) {
    const auto piece = [&](unsigned number) { return pieces[static_cast<Piece>(token >> 16 * number)]; };
    out.put((piece(0) + piece(1)) + (piece(2) + piece(3)));
  }
  out.put(literalCodes[kEndOfBlock]);

  if (!last) out.put(Bits{0, 1} + kStoredBlock);
  out.padToByte();
  // A stored block's length, and its complement.
  if (!last) out.put(Bits{0, 16} + Bits{0xFFFF, 16});
  const auto size = static_cast<std::size_t>(out.next() - target.data());
  assert(size + sizeof(std::uint64_t) <= target.size());
  return size;
}

}  // namespace brickshot
