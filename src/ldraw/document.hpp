#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "ldraw/parser.hpp"

namespace brickshot::ldraw {

/// The text of one file on disk, split into its MPD blocks. A plain file is one block, and so is
/// geometry before the first "0 FILE".
class Document {
 public:
  struct Block {
    std::string name;
    std::string_view text;
    std::uint32_t firstLine = 1;
    bool isData = false;
  };

  /// Throws Error if the bytes are not text. It and `parse` spend from the budget, if there is one.
  Document(std::string bytes, std::string label, FileKind kind = FileKind::Model, Budget* budget = nullptr,
           bool showHidden = false);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;
  ~Document() = default;

  [[nodiscard]] const std::string& label() const { return label_; }
  /// In file order, without later ones of the same name.
  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
  [[nodiscard]] const Block& main() const { return blocks_[main_]; }
  /// Only blocks that "0 FILE" or "0 !DATA" names can be found.
  [[nodiscard]] const Block* find(const std::string& key, bool isData) const;

  /// The main block's file also carries the faults between the blocks.
  [[nodiscard]] File parse(const Block& block) const;
  /// By its header, else by the folder in its name.
  [[nodiscard]] static FileKind kindOf(const Block& block);
  /// Nothing unless the block holds base64.
  [[nodiscard]] static std::optional<std::string> decodeData(const Block& block);

 private:
  void split();
  void add(Block block);

  std::string text_;
  std::string label_;
  FileKind kind_;
  Budget* budget_;
  bool showHidden_;
  std::vector<Block> blocks_;
  std::size_t main_ = 0;
  std::unordered_map<std::string, std::size_t> indices_;
  std::vector<Diagnostic> diagnostics_;
};

}  // namespace brickshot::ldraw
