#include "library/library_sources.hpp"

#include <utility>

namespace brickshot::library {

const Source* LibrarySources::find(const std::string& key) {
  if (library_.empty()) return nullptr;
  return byKey_.get(key, [&](OpenedFile& opened) { open(key, opened); }).found();
}

void LibrarySources::open(const std::string& key, OpenedFile& opened) const {
  std::string cacheKey = "library:" + key;
  opened.source.file = library_.cache().find<ldraw::File>(cacheKey);
  if (opened.source.file) return;
  std::optional<PartsLibrary::Stored> stored = library_.read(key, limits_, folders_);
  if (!stored) return;
  auto document = std::make_unique<ldraw::Document>(std::move(stored->bytes), stored->label, stored->kind);
  // The names in an MPD lead to its own blocks first, so it needs its document, and is not cached.
  if (document->blocks().size() > 1) return opened.holdAndParse(std::move(document), std::nullopt);
  const auto file = std::make_shared<ldraw::File>(document->parse(document->main()));
  file->name = key;
  opened.source.file = library_.cache().insert<ldraw::File>(std::move(cacheKey), file, file->memoryBytes());
}

std::optional<ImageSource> LibrarySources::findImage(const std::string& key) const {
  std::optional<PartsLibrary::Stored> stored = library_.read(key, limits_, folders_);
  if (!stored) return std::nullopt;
  return ImageSource{"library:" + stored->label, [bytes = std::move(stored->bytes)] { return bytes; }};
}

}  // namespace brickshot::library
