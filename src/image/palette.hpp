#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "brickshot/image.hpp"

namespace brickshot {

/// A few colours that stand for many: boxes of colour space are cut in two (Heckbert, 1982), always the one whose
/// colours stray most from their mean. It is ours because libimagequant is under the GPL, and giflib's own quantizer
/// keeps five bits a channel, which bands smooth shading. Alpha is ignored.
class Palette {
 public:
  /// Notes a colour that the palette should serve.
  void count(Rgba color);
  /// Settles on at most this many colours, and at least one.
  void choose(std::size_t most);

  [[nodiscard]] std::span<const Rgba> colors() const { return colors_; }
  /// The nearest of `colors`.
  std::uint8_t indexOf(Rgba color);

 private:
  /// Colours that agree in their upper bits are counted together.
  static constexpr unsigned kCellBits = 6;
  struct Cell {
    std::uint64_t count = 0;
    std::array<std::uint64_t, 3> sums{};
    /// Into `colors_`, or -1 until it is asked for.
    int nearest = -1;
  };
  Cell& cellOf(Rgba color);

  std::vector<Cell> cells_{std::size_t{1} << 3 * kCellBits};
  std::vector<Rgba> colors_;
};

}  // namespace brickshot
