// The Finder's part in a Studio archive: its custom files, and the choice between its parts and the library's.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "ldraw/names.hpp"
#include "library/finder.hpp"
#include "library/shape_summary.hpp"

namespace brickshot::library {
namespace {

struct StudioOrigin {
  std::string_view part;
  /// Of LDraw's origin, from Studio's.
  std::string_view offset;
};

/// Studio's textured torso, hips and legs have their origin in the middle of their underside, as the figures in
/// PartDesigner's files show. Its other textured parts have LDraw's.
constexpr std::array<StudioOrigin, 4> kStudioOrigins{
    {{"973.dat", "0 -32 0"}, {"3815.dat", "0 -21 0"}, {"3816.dat", "10.5 -28 1"}, {"3817.dat", "-10.5 -28 1"}}};

}  // namespace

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
    const std::string path = ldraw::nameKey(stored->name);
    const ldraw::FileKind kind =
        path.find("/s/") != std::string::npos ? ldraw::FileKind::Subpart : ldraw::FileKind::Part;
    const std::string label = model_->document->label() + '/' + excerpt(stored->name);
    entry.document = ownDocument(archive_->read(*stored), label, kind);
    ldraw::File file = entry.document->parse(entry.document->main());
    if (twins_) twins_->pairCustomFile(path.substr(path.rfind('/') + 1), entry.document->main(), file);
    entry.place = {entry.document.get(), std::nullopt, &entry.source};
    entry.source = {std::make_shared<ldraw::File>(std::move(file)), &entry.place};
  });
}

const Source* Finder::amongStudioParts(const std::string& key) {
  const ldraw::Document::Block* block = twins_ ? twins_->findPart(key) : nullptr;
  if (block == nullptr) return nullptr;
  return once("studio:" + key, [&](Entry& entry) {
    entry.source = {std::make_shared<ldraw::File>(twins_->parsePart(*block)), &twinsPlace_};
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
  if (from == &twinsPlace_ && !mayComeFromLibrary(names.studio)) return amongStudioParts(names.studio);
  return openOnce("twin:" + names.key(), [&](Entry& entry) { entry.chosen = chooseTwin(names); }).chosen;
}

/// The library's version is better where it is the same part, for its optional lines, its BFC and its shared mesh.
const Source* Finder::chooseTwin(const TwinNames& names) {
  if (const Source* primitive = libraryPrimitive(names.studio)) return primitive;
  const Source* studio = amongStudioParts(names.studio);
  const ShapeSummary::Resolver inLibraryAlone = [this](const std::string& key) -> const ldraw::File* {
    const Source* source = inLibrary(key);
    return source != nullptr ? source->file.get() : nullptr;
  };
  // With the library's primitives on both sides, their number of sides makes no difference.
  const ShapeSummary::Resolver inStudioFirst = [this](const std::string& twinKey) -> const ldraw::File* {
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

/// For what an archive's part is made of. Studio gives primitives 48 sides, and its parts rely on that, so the
/// library's would leave slits. Only whole parts, and the studs that stand on flat faces, meet nothing around them.
bool Finder::mayComeFromLibrary(const std::string& key) {
  const Source* source = inLibrary(key);
  return source != nullptr && (source->file->kind == ldraw::FileKind::Part || key == "stud.dat" || key == "stud2.dat");
}

const Source* Finder::standInForTextured(const Place* from, const std::string& key) {
  constexpr std::string_view kTextured = "tex.dat";
  if (!key.ends_with(kTextured) || key.front() < '0' || key.front() > '9') return nullptr;
  const std::string base = key.substr(0, key.size() - kTextured.size()) + ".dat";
  const Source* source = findExactly(from, base);
  const auto* const shift = std::ranges::find(kStudioOrigins, base, &StudioOrigin::part);
  if (source == nullptr || shift == kStudioOrigins.end()) return source;
  return once("stand-in:" + key, [&](Entry& entry) {
    const std::string text = fmt::format("0 BFC CERTIFY\n1 16 {} 1 0 0 0 1 0 0 0 1 {}\n", shift->offset, base);
    adopt(entry, std::make_unique<ldraw::Document>(text, base, ldraw::FileKind::Part), std::nullopt);
  });
}

const Source* Finder::libraryPrimitive(const std::string& key) {
  const Source* source = inLibrary(key);
  return source != nullptr && source->file->kind == ldraw::FileKind::Primitive ? source : nullptr;
}

}  // namespace brickshot::library
