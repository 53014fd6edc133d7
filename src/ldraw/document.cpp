// LDraw.org Multi-Part Document (MPD) and Image Embedding extension, https://www.ldraw.org/article/47.html.

#include "ldraw/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

#include "ldraw/base64.hpp"
#include "ldraw/header.hpp"
#include "ldraw/names.hpp"
#include "ldraw/text.hpp"
#include "support/paths.hpp"

namespace brickshot::ldraw {
namespace {

constexpr std::size_t kMostBlockDiagnostics = 20;

/// The first line of type 1 to 5, or 0.
std::uint32_t firstDrawingLine(const Document::Block& block) {
  for (Lines lines(block.text, block.firstLine); !lines.done();) {
    Words words(lines.next());
    const std::string_view type = words.next();
    std::array<double, 3> numbers{};
    if (type.size() == 1 && type[0] >= '1' && type[0] <= '5' && parseColorCode(words.next()) &&
        words.numbers(numbers)) {
      return lines.number();
    }
  }
  return 0;
}

std::uint32_t countLineEnds(std::string_view text) {
  // As many as a byte can count, so that the compiler makes vector code of bytes.
  constexpr std::size_t kStride = 240;
  std::uint32_t count = 0;
  for (std::size_t at = 0; at < text.size(); at += kStride) {
    std::uint8_t few = 0;
    for (const char c : text.substr(at, kStride)) few += c == '\n' ? 1 : 0;
    count += few;
  }
  return count;
}

/// Cuts at each FILE, !DATA and NOFILE line. The stretches outside blocks have no name.
std::vector<Document::Block> cutIntoStretches(std::string_view text, Budget* budget) {
  std::vector<Document::Block> stretches{{"", text}};
  // A search for the keywords passes over geometry several times faster than reading its lines would.
  std::size_t nextFile = text.find("FILE");
  std::size_t nextData = text.find("!DATA");
  for (std::size_t found = 0; (found = std::min(nextFile, nextData)) != std::string_view::npos;) {
    const std::string_view fromLine = text.substr(text.rfind('\n', found) + 1);
    Lines lines(fromLine);
    Words words(lines.next());
    const std::size_t passed = text.size() - lines.rest().size();
    if (nextFile < passed) nextFile = text.find("FILE", passed);
    if (nextData < passed) nextData = text.find("!DATA", passed);
    if (!words.accept("0")) continue;
    const std::string_view keyword = words.next();
    const bool opens = (keyword == "FILE" || keyword == "!DATA") && !words.done();
    Document::Block& last = stretches.back();
    if (!opens && (keyword != "NOFILE" || last.name.empty())) continue;
    if (opens && budget != nullptr) budget->spend(Budget::kBlock);
    last.text.remove_suffix(fromLine.size());
    const std::uint32_t firstLine = last.firstLine + countLineEnds(last.text) + 1;
    stretches.push_back({std::string(opens ? words.rest() : ""), lines.rest(), firstLine, keyword == "!DATA"});
  }
  return stretches;
}

FileKind kindByFolder(std::string_view name) {
  const std::string key = nameKey(name);
  if (key.starts_with("s/")) return FileKind::Subpart;
  return key.starts_with("48/") || key.starts_with("8/") ? FileKind::Primitive : FileKind::Model;
}

/// Editors that merge files write a shared block twice, which is no fault.
bool repeats(const Document::Block& later, const Document::Block& first) {
  constexpr std::size_t kMostPadding = 100;
  return first.text.size() <= later.text.size() + kMostPadding && trim(first.text) == trim(later.text);
}

}  // namespace

Document::Document(std::string bytes, std::string label, FileKind kind, Budget* budget, bool showHidden)
    : text_(decodeText(std::move(bytes))),
      label_(std::move(label)),
      kind_(kind),
      budget_(budget),
      showHidden_(showHidden) {
  if (looksBinary(text_))
    throw Error(ErrorKind::BadInput, label_ + ": not an LDraw file: it holds binary data, not text");
  split();
}

void Document::split() {
  std::vector<Block> stretches = cutIntoStretches(text_, budget_);
  const auto isFileBlock = [](const Block& block) { return !block.name.empty() && !block.isData; };
  // three.js's packer and the parts tracker append blocks to a model that has no "0 FILE" of its own.
  const bool startsWithModel = std::ranges::none_of(stretches, isFileBlock) || firstDrawingLine(stretches.front()) != 0;
  for (Block& stretch : stretches) {
    if (startsWithModel && blocks_.empty()) {
      stretch.name = lastSegment(label_);
      blocks_.push_back(std::move(stretch));
    } else if (!stretch.name.empty()) {
      add(std::move(stretch));
    } else if (const std::uint32_t line = firstDrawingLine(stretch);
               line != 0 && diagnostics_.size() < kMostBlockDiagnostics) {
      diagnostics_.push_back({Severity::Warning, label_, line, "skipped lines that stand outside any '0 FILE' block"});
    }
  }
  main_ = static_cast<std::size_t>(std::ranges::find(blocks_, false, &Block::isData) - blocks_.begin());
  assert(main_ < blocks_.size());
}

void Document::add(Block block) {
  const auto [entry, isNew] = indices_.try_emplace((block.isData ? "\n" : "") + nameKey(block.name), blocks_.size());
  if (isNew) {
    blocks_.push_back(std::move(block));
  } else if (diagnostics_.size() < kMostBlockDiagnostics && !repeats(block, blocks_[entry->second])) {
    diagnostics_.push_back({Severity::Warning, label_, block.firstLine - 1,
                            fmt::format("skipped a second block named '{}'", excerpt(block.name))});
  }
}

const Document::Block* Document::find(const std::string& key, bool isData) const {
  const auto found = indices_.find(isData ? "\n" + key : key);
  return found == indices_.end() ? nullptr : &blocks_[found->second];
}

File Document::parse(const Block& block) const {
  const bool isMain = &block == &main();
  File file = parseFile(
      {label_, block.name, block.text, block.firstLine, isMain ? kind_ : kindByFolder(block.name), showHidden_},
      budget_);
  if (isMain) file.diagnostics.insert(file.diagnostics.end(), diagnostics_.begin(), diagnostics_.end());
  return file;
}

FileKind Document::kindOf(const Block& block) {
  return headerKind(block.text).value_or(kindByFolder(block.name));
}

std::optional<std::string> Document::decodeData(const Block& block) {
  Base64Decoder decoder;
  for (Lines lines(block.text); !lines.done();) {
    Words words(lines.next());
    if (words.accept("0") && words.rest().starts_with("!:") && !decoder.add(words.rest().substr(2)))
      return std::nullopt;
  }
  return decoder.take();
}

}  // namespace brickshot::ldraw
