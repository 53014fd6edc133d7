#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

// Joins deflate streams (RFC 1951) that were compressed apart, since libdeflate cannot leave a stream open.
namespace brickshot {

/// How much reopenDeflate may add to a stream.
constexpr std::size_t kReopenDeflateGrowth = 5;

/// Changes the raw stream in the first `size` bytes of the buffer so that another can follow it: its last block is
/// no longer marked as final, and an empty stored block brings it to a byte boundary. Returns the new size.
/// The stream must come from a compressor, not from the user.
std::size_t reopenDeflate(std::span<std::uint8_t> buffer, std::size_t size);

/// The Adler-32 of two texts in a row, from that of each.
std::uint32_t combineAdler32(std::uint32_t first, std::uint32_t second, std::size_t secondSize);

}  // namespace brickshot
