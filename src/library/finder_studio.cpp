// The Finder's part in a Studio archive: its custom files, and the choice between its parts and the library's.

#include "ldraw/names.hpp"
#include "library/finder.hpp"
#include "library/shape_summary.hpp"

namespace brickshot::ldraw {

void Finder::pairWithTwins(Entry& model) {
  std::optional<std::string> bytes = archive_->modelWithParts();
  if (!bytes) return;
  twins_ = std::make_unique<StudioTwins>(std::move(*bytes), *model.document, library_.colors(), *budget_);
  twinsPlace_.document = &twins_->document();
}

const Source* Finder::inArchive(const std::string& key) {
  const ZipEntry* stored = archive_ ? archive_->customFile(key) : nullptr;
  if (stored == nullptr) return nullptr;
  return once("archive:" + stored->name, [&](Entry& entry) {
    const std::string path = nameKey(stored->name);
    const FileKind kind = path.find("/s/") != std::string::npos ? FileKind::Subpart : FileKind::Part;
    const std::string label = model_->document->label() + '/' + excerpt(stored->name);
    entry.document = ownDocument(archive_->read(*stored), label, kind);
    File file = entry.document->parse(entry.document->main());
    if (twins_) twins_->pairCustomFile(path.substr(path.rfind('/') + 1), entry.document->main(), file);
    entry.place = {entry.document.get(), std::nullopt, &entry.source};
    entry.source = {std::make_shared<File>(std::move(file)), &entry.place};
  });
}

const Source* Finder::amongStudioParts(const std::string& key) {
  const Document::Block* block = twins_ ? twins_->findPart(key) : nullptr;
  if (block == nullptr) return nullptr;
  return once("studio:" + key, [&](Entry& entry) {
    entry.source = {std::make_shared<File>(twins_->parsePart(*block)), &twinsPlace_};
  });
}

const Source* Finder::findTwin(const Place* from, const TwinNames& names) {
  // The blocks of model2.ldr name each other, and never a submodel.
  if (from != &twinsPlace_) {
    const Source* own = inBlocks(from, names.ldraw);
    if (own == nullptr) own = findBlock(names.ldraw);
    if (own == nullptr) own = inArchive(names.ldraw);
    if (own != nullptr) return own;
  }
  if (twins_->findPart(names.studio) == nullptr) return find(model_, names.ldraw);
  return openOnce("twin:" + names.key(), [&](Entry& entry) { entry.chosen = chooseTwin(names); }).chosen;
}

/// The library's version is better where it is the same part, for its optional lines, its BFC and its shared mesh.
const Source* Finder::chooseTwin(const TwinNames& names) {
  if (const Source* primitive = libraryPrimitive(names.studio)) return primitive;
  const Source* studio = amongStudioParts(names.studio);
  const ShapeSummary::Resolver inLibraryAlone = [this](const std::string& key) -> const File* {
    const Source* source = inLibrary(key);
    return source != nullptr ? source->file.get() : nullptr;
  };
  const ShapeSummary::Resolver inStudioFirst = [this](const std::string& twinKey) -> const File* {
    const std::optional<TwinNames> twin = TwinNames::from(twinKey);
    const Source* source = twin ? libraryPrimitive(twin->studio) : nullptr;
    if (source == nullptr && twin) source = amongStudioParts(twin->studio);
    if (source == nullptr) source = inLibrary(twin ? twin->studio : twinKey);
    return source != nullptr ? source->file.get() : nullptr;
  };
  std::optional<ShapeSummary> seen;
  for (const std::string* key : {&names.ldraw, &names.studio}) {
    const Source* candidate = inLibrary(*key);
    if (candidate != nullptr && !seen) seen.emplace(*studio->file, inStudioFirst, *budget_);
    if (candidate != nullptr && seen->agreesWith(ShapeSummary(*candidate->file, inLibraryAlone, *budget_)))
      return candidate;
    if (names.ldraw == names.studio) break;
  }
  return studio;
}

/// Studio gives some primitives more sides. They are not compared, as a mixture of both kinds would leave slits.
const Source* Finder::libraryPrimitive(const std::string& key) {
  const Source* source = inLibrary(key);
  return source != nullptr && source->file->kind == FileKind::Primitive ? source : nullptr;
}

}  // namespace brickshot::ldraw
