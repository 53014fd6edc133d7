#pragma once

#include <optional>
#include <vector>

#include "ldraw/file.hpp"
#include "ldraw/words.hpp"

namespace brickshot::ldraw {

/// Follows the !TEXMAP statements of one file.
class TexmapState {
 public:
  explicit TexmapState(File& file) : file_(file) {}

  /// Reads what follows "0 !TEXMAP".
  void read(Words words, std::uint32_t line);
  /// For any other line of type 0, which voids a NEXT.
  void skipLine() { next_.reset(); }
  void endAll() { open_.clear(); }
  /// The scope of a line of type 1 to 5. Nothing for a line behind "0 !:" that stands under no texture.
  std::optional<std::uint32_t> takeScope(bool behindPrefix);
  /// Whether a line here counts with the image, without it or always. Nothing where takeScope gives nothing.
  [[nodiscard]] std::optional<TextureScope::Drawn> drawnHere(bool behindPrefix) const;

 private:
  struct Block {
    /// Three scopes stand in a row from here, in the order of TextureScope::Drawn.
    std::uint32_t firstScope = 0;
    bool inFallback = false;
  };

  Block open(Words words, std::uint32_t line);
  static std::uint32_t scopeIn(const Block& block, bool behindPrefix);

  File& file_;
  std::vector<Block> open_;
  std::optional<Block> next_;
};

}  // namespace brickshot::ldraw
