#include "library/studio_sources.hpp"

#include <cassert>
#include <utility>

#include "ldraw/names.hpp"
#include "library/shape_summary.hpp"

namespace brickshot::library {

StudioSources::StudioSources(std::string bytes, const std::string& label, const std::string& password,
                             OwnFileRules& rules, LibrarySources& library)
    : rules_(rules),
      library_(library),
      label_(label),
      archive_(std::move(bytes), label, password, rules.limits, rules.budget.value()) {}

void StudioSources::pairWith(const ldraw::Document& model, const ColorTable& colors) {
  std::optional<std::string> bytes = archive_.modelWithParts();
  if (!bytes) return;
  twins_ = std::make_unique<StudioTwins>(std::move(*bytes), model, colors, rules_.budget.value());
  twinsPlace_.document = &twins_->document();
}

const Source* StudioSources::findCustomFile(const std::string& key) {
  const ZipEntry* stored = archive_.customFile(key);
  if (stored == nullptr) return nullptr;
  const auto open = [&](OpenedFile& opened) {
    const std::string path = ldraw::nameKey(stored->name);
    const ldraw::FileKind kind =
        path.find("/s/") != std::string::npos ? ldraw::FileKind::Subpart : ldraw::FileKind::Part;
    std::string text = archive_.read(*stored);
    std::optional<std::string> mended = rewrittenCustomFileAsLdraw(text);
    const bool isRewritten = mended.has_value();
    if (mended) text = std::move(*mended);
    opened.hold(rules_.open(std::move(text), label_ + '/' + excerpt(stored->name), kind), std::nullopt);
    const ldraw::Document::Block& main = opened.document->main();
    ldraw::File file = opened.document->parse(main);
    file.lacksOptionalLines = isRewritten;
    if (twins_) twins_->pairCustomFile(path.substr(path.rfind('/') + 1), main, file);
    opened.source.file = std::make_shared<ldraw::File>(std::move(file));
  };
  return customFiles_.get(stored, open).found();
}

std::optional<ImageSource> StudioSources::findImage(const std::string& key) const {
  const ZipEntry* stored = archive_.customFile(key);
  if (stored == nullptr) return std::nullopt;
  return ImageSource{"archive:" + stored->name, [this, stored] { return archive_.read(*stored); }};
}

const Source* StudioSources::findPart(const std::string& key) {
  const ldraw::Document::Block* block = twins_ ? twins_->findPart(key) : nullptr;
  if (block == nullptr) return nullptr;
  return &parts_.get(block, [&](Source& source) {
    source = {std::make_shared<ldraw::File>(twins_->parsePart(*block)), &twinsPlace_};
  });
}

const Source* StudioSources::chooseTwin(const Place* from, const TwinNames& names) {
  if (!twins_ || twins_->findPart(names.studio) == nullptr) return nullptr;
  if (isPlaceOfTwins(from) && !mayComeFromLibrary(names.studio)) return findPart(names.studio);
  return choices_.get(names.key(), [&](const Source*& chosen) { chosen = compareTwins(names); });
}

/// The library's version is better where it is the same part, for its optional lines, its BFC and its shared mesh.
const Source* StudioSources::compareTwins(const TwinNames& names) {
  if (const Source* primitive = libraryPrimitive(names.studio)) return primitive;
  const Source* studio = findPart(names.studio);
  assert(studio != nullptr);
  const ShapeSummary::Resolver inLibraryAlone = [this](const std::string& key) -> const ldraw::File* {
    const Source* source = library_.find(key);
    return source != nullptr ? source->file.get() : nullptr;
  };
  // With the library's primitives on both sides, their number of sides makes no difference.
  const ShapeSummary::Resolver inStudioFirst = [this](const std::string& twinKey) -> const ldraw::File* {
    const std::optional<TwinNames> twin = TwinNames::from(twinKey);
    const Source* source = twin ? libraryPrimitive(twin->studio) : nullptr;
    if (source == nullptr && twin) source = findPart(twin->studio);
    if (source == nullptr) source = library_.find(twin ? twin->studio : twinKey);
    return source != nullptr ? source->file.get() : nullptr;
  };
  ldraw::Budget& budget = rules_.budget.value();
  std::optional<ShapeSummary> seen;
  for (const std::string* key : {&names.ldraw, &names.studio}) {
    const Source* candidate = library_.find(*key);
    if (candidate != nullptr && !seen) seen.emplace(*studio->file, inStudioFirst, budget);
    if (candidate != nullptr && seen->agreesWith(ShapeSummary(*candidate->file, inLibraryAlone, budget)))
      return candidate;
    if (names.ldraw == names.studio) break;
  }
  return studio;
}

/// For what an archive's part is made of. Studio gives primitives 48 sides, and its parts rely on that, so the
/// library's would leave slits. Only whole parts, and the studs that stand on flat faces, meet nothing around them.
bool StudioSources::mayComeFromLibrary(const std::string& key) {
  const Source* source = library_.find(key);
  return source != nullptr && (source->file->kind == ldraw::FileKind::Part || key == "stud.dat" || key == "stud2.dat");
}

const Source* StudioSources::libraryPrimitive(const std::string& key) {
  const Source* source = library_.find(key);
  return source != nullptr && source->file->kind == ldraw::FileKind::Primitive ? source : nullptr;
}

}  // namespace brickshot::library
