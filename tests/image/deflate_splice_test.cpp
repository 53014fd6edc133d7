#include "image/deflate_splice.hpp"

#include <libdeflate.h>

#include <random>
#include <vector>

#include "helpers/catch.hpp"

namespace brickshot::test {

TEST_CASE("reopened deflate streams join into one, whatever their blocks and last bits", "[image]") {
  libdeflate_compressor* compressor = libdeflate_alloc_compressor(GENERATE(0, 1, 6));
  std::mt19937 random(7);
  std::vector<std::uint8_t> text;
  std::vector<std::uint8_t> joined;
  std::uint32_t adler = 1;
  for (std::size_t round = 0; round < 120; ++round) {
    // Short pieces get fixed codes, noise is stored, and long skewed pieces get several blocks with long codes.
    std::vector<std::uint8_t> piece(round < 114 ? 1 + round * 3 : 150'000);
    std::geometric_distribution<unsigned> skewed(round % 2 == 0 ? 0.1 : 0.6);
    for (std::uint8_t& byte : piece) byte = static_cast<std::uint8_t>(round % 3 == 0 ? random() : skewed(random));
    std::vector<std::uint8_t> stream(piece.size() * 2 + 100, 0xAA);
    const std::size_t size =
        libdeflate_deflate_compress(compressor, piece.data(), piece.size(), stream.data(), stream.size());
    stream.resize(size + kReopenDeflateGrowth, 0xAA);
    stream.resize(reopenDeflate(stream, size));
    joined.insert(joined.end(), stream.begin(), stream.end());
    text.insert(text.end(), piece.begin(), piece.end());
    adler = combineAdler32(adler, libdeflate_adler32(1, piece.data(), piece.size()), piece.size());
  }
  libdeflate_free_compressor(compressor);
  const std::vector<std::uint8_t> emptyFinalBlock{3, 0};
  joined.insert(joined.end(), emptyFinalBlock.begin(), emptyFinalBlock.end());

  std::vector<std::uint8_t> inflated(text.size());
  libdeflate_decompressor* decompressor = libdeflate_alloc_decompressor();
  CHECK(libdeflate_deflate_decompress(decompressor, joined.data(), joined.size(), inflated.data(), inflated.size(),
                                      nullptr) == LIBDEFLATE_SUCCESS);
  libdeflate_free_decompressor(decompressor);
  CHECK((inflated == text));
  CHECK(adler == libdeflate_adler32(1, text.data(), text.size()));
}

}  // namespace brickshot::test
