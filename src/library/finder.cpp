#include "library/finder.hpp"

#include <fmt/format.h>

#include <utility>

#include "ldraw/names.hpp"
#include "support/files.hpp"
#include "support/limit.hpp"
#include "support/paths.hpp"

namespace brickshot::library {
namespace {

/// One spelling for the ways to a file, so that its label does not depend on which was taken first.
std::string plainPath(const std::filesystem::path& path) {
  const std::filesystem::path plain = path.lexically_normal();
  std::error_code failure;
  // After a link, ".." does not lead back.
  if (path.native().find("..") == std::string::npos || std::filesystem::equivalent(path, plain, failure)) return plain;
  const std::filesystem::path resolved = std::filesystem::weakly_canonical(path, failure);
  return failure ? path : resolved;
}

std::string diskIdentity(const std::string& plain) {
  return "disk:" + plain;
}

std::string blockIdentity(const ldraw::Document::Block& block) {
  return fmt::format("block:{}", static_cast<const void*>(&block));
}

std::string dataOf(const ldraw::Document::Block& block) {
  std::optional<std::string> bytes = ldraw::Document::decodeData(block);
  if (!bytes) throw Error(ErrorKind::BadInput, "its !DATA block is not valid base64");
  return std::move(*bytes);
}

/// Subparts call each other "s\name.dat", though they lie side by side in that folder.
std::optional<std::string> siblingSubpart(const std::string& folder, const std::string& key, const Folders& folders) {
  std::optional<std::string> path = folders.resolve(folder, key);
  std::error_code ignored;
  return path && toLower(std::filesystem::canonical(folder, ignored).filename().native()) == "s" ? path : std::nullopt;
}

/// What else a name that was not found may stand for.
std::vector<std::string> otherSpellings(std::string key) {
  std::vector<std::string> keys;
  if (key.size() > 2 && key.starts_with('"') && key.ends_with('"')) keys.push_back(key = key.substr(1, key.size() - 2));
  // A path on the author's machine.
  if (ldraw::isAbsoluteName(key)) keys.push_back(key = lastSegment(key));
  if (!key.ends_with(".dat") && !key.ends_with(".ldr") && !key.ends_with(".mpd")) {
    for (const char* extension : {".dat", ".ldr", ".mpd"}) keys.push_back(key + extension);
  }
  return keys;
}

}  // namespace

const Finder::Entry& Finder::openOnce(const std::string& identity, const std::function<void(Entry&)>& open) {
  std::unique_lock all(mutex_);
  Entry& entry = entries_[identity];
  all.unlock();
  const std::lock_guard one(entry.mutex);
  try {
    if (!std::exchange(entry.opened, true)) open(entry);
  } catch (...) {
    entry.failure = std::current_exception();
  }
  if (entry.failure) std::rethrow_exception(entry.failure);
  return entry;
}

const Source* Finder::once(const std::string& identity, const std::function<void(Entry&)>& open) {
  const Entry& entry = openOnce(identity, open);
  return entry.source.file ? &entry.source : nullptr;
}

std::unique_ptr<ldraw::Document> Finder::ownDocument(std::string bytes, std::string label, ldraw::FileKind kind) {
  return std::make_unique<ldraw::Document>(std::move(bytes), std::move(label), kind, &budget_.value(), showHidden_);
}

void Finder::adopt(Entry& entry, std::unique_ptr<ldraw::Document> document, std::optional<std::string> folder) {
  entry.document = std::move(document);
  entry.place = {entry.document.get(), std::move(folder), &entry.source};
  entry.source = {std::make_shared<ldraw::File>(entry.document->parse(entry.document->main())), &entry.place};
}

const Source& Finder::openModel(std::string bytes, const std::string& label, const std::optional<std::string>& path) {
  budget_.emplace(label, limits_);
  if (path) ownFiles_.push_back(*path);
  if (ZipArchive::hasSignature(bytes)) {
    archive_ = std::make_unique<StudioArchive>(std::move(bytes), label, password_, limits_, *budget_);
    bytes = archive_->model();
  }
  const Source* source = once(path ? diskIdentity(plainPath(*path)) : "model", [&](Entry& entry) {
    entry.document = ownDocument(std::move(bytes), label);
    entry.place = {entry.document.get(), path ? folderOf(*path) : std::nullopt, &entry.source};
    model_ = &entry.place;
    if (archive_) pairWithTwins(entry);
    entry.source = parseBlock(entry.place, entry.document->main());
  });
  return *source;
}

const Source& Finder::openFile(const std::filesystem::path& path) {
  std::string bytes = readInput(path, limits_.fileBytes);
  return path == "-" ? openModel(std::move(bytes), "<stdin>", std::nullopt)
                     : openModel(std::move(bytes), path.native(), path.native());
}

const Source& Finder::openPart(std::string_view name) {
  const std::string key = ldraw::nameKey(trim(name));
  budget_.emplace(std::string(name), limits_);
  const Source* part = nullptr;
  // Trying a bare number as it stands first would list the whole library.
  if (ldraw::staysInside(key) && key.find('.') == std::string::npos) part = find(nullptr, key + ".dat");
  if (ldraw::staysInside(key) && part == nullptr) part = find(nullptr, key);
  if (part != nullptr) return *part;
  const std::string reason = library_.empty() ? fmt::format("no LDraw library was found: {}", kWhereToGetALibrary)
                                              : "no such part in the library";
  throw Error(ErrorKind::NotFound, fmt::format("{}: no such file, and {}", excerpt(name), reason));
}

std::optional<std::string> Finder::folderOf(const std::string& path) const {
  std::string folder = std::filesystem::path(path).parent_path();
  if (folder.empty()) folder = ".";
  // A part that is named by its path in the library then shares the cached subparts.
  if (library_.isFirstPartsFolder(folder)) return std::nullopt;
  return folder;
}

const Source* Finder::find(const Place* from, const std::string& key) {
  if (const auto names = twins_ ? TwinNames::from(key) : std::nullopt) return findTwin(from, *names);
  if (const Source* source = findExactly(from, key)) return source;
  if (const Source* source = inBlocksLoosely(from, key)) return source;
  for (const std::string& other : otherSpellings(key)) {
    if (const Source* source = findExactly(from, other)) return source;
  }
  return standInForTextured(from, key);
}

const Source* Finder::findBlock(const std::string& key) {
  const Source* source = inBlocks(model_, key);
  return source != nullptr ? source : inBlocksLoosely(model_, key);
}

const Source* Finder::inBlocksLoosely(const Place* place, const std::string& key) {
  for (const std::string& other : otherSpellings(key)) {
    if (const Source* source = inBlocks(place, other)) return source;
  }
  // A submodel is sometimes saved without the extension that its references have.
  return key.ends_with(".ldr") ? inBlocks(place, key.substr(0, key.rfind('.'))) : nullptr;
}

const Source* Finder::findExactly(const Place* from, const std::string& key) {
  const Place* own = from == model_ ? nullptr : from;
  const Source* source = inBlocks(own, key);
  if (source == nullptr) source = inBlocks(model_, key);
  if (source == nullptr) source = inArchive(key);
  if (source == nullptr && from == nullptr) source = inLibrary(key);
  if (source == nullptr) source = supplied(key);
  if (source == nullptr) source = beside(own, key);
  if (source == nullptr) source = beside(model_, key);
  if (source == nullptr) source = inLibrary(key);
  return source != nullptr ? source : amongStudioParts(key);
}

const Source* Finder::inBlocks(const Place* place, const std::string& key) {
  const ldraw::Document::Block* block = place != nullptr ? place->document->find(key, false) : nullptr;
  if (block == nullptr) return nullptr;
  if (place->main != nullptr && block == &place->document->main()) return place->main;
  return once(blockIdentity(*block), [&](Entry& entry) { entry.source = parseBlock(*place, *block); });
}

Source Finder::parseBlock(const Place& place, const ldraw::Document::Block& block) const {
  ldraw::File file = place.document->parse(block);
  if (twins_ && &place == model_) twins_->pairModelBlock(block, file);
  return {std::make_shared<ldraw::File>(std::move(file)), &place};
}

const std::optional<std::string>& Finder::suppliedBytes(const std::string& key) {
  const auto ask = [&](Entry& entry) {
    if (ldraw::staysInside(key)) entry.bytes = supplier_(key);
    if (entry.bytes && entry.bytes->size() > limits_.fileBytes)
      throwLimit(excerpt(key), limits_.fileBytes, "bytes in a file", "max-file-size");
  };
  return openOnce("supplied bytes:" + key, ask).bytes;
}

const Source* Finder::supplied(const std::string& key) {
  if (!supplier_) return nullptr;
  const std::optional<std::string>& bytes = suppliedBytes(key);
  if (!bytes) return nullptr;
  return once("supplied:" + key, [&](Entry& entry) { adopt(entry, ownDocument(*bytes, key), std::nullopt); });
}

std::optional<std::string> Finder::pathBeside(const Place* place, const std::string& key) {
  if (place == nullptr || !place->folder) return std::nullopt;
  std::optional<std::string> path = folders_.resolve(key.starts_with('/') ? "/" : *place->folder, key);
  if (!path && key.starts_with("s/")) path = siblingSubpart(*place->folder, key.substr(2), folders_);
  if (!path) return std::nullopt;
  path = plainPath(*path);
  const std::lock_guard lock(mutex_);
  return ownFiles_.emplace_back(std::move(*path));
}

const Source* Finder::beside(const Place* place, const std::string& key) {
  const std::optional<std::string> path = pathBeside(place, key);
  if (!path) return nullptr;
  return once(diskIdentity(*path), [&](Entry& entry) {
    if (std::optional<std::string> bytes = readRegularFile(*path, *path, limits_.fileBytes)) {
      adopt(entry, ownDocument(std::move(*bytes), *path), folderOf(*path));
    }
  });
}

const Source* Finder::inLibrary(const std::string& key) {
  if (library_.empty()) return nullptr;
  const std::string identity = "library:" + key;
  return once(identity, [&](Entry& entry) {
    entry.source.file = library_.cache().find<ldraw::File>(identity);
    if (entry.source.file) return;
    std::optional<PartsLibrary::Stored> stored = library_.read(key, limits_, folders_);
    if (!stored) return;
    auto document = std::make_unique<ldraw::Document>(std::move(stored->bytes), stored->label, stored->kind);
    if (document->blocks().size() > 1) {
      adopt(entry, std::move(document), std::nullopt);
      return;
    }
    const auto file = std::make_shared<ldraw::File>(document->parse(document->main()));
    file->name = key;
    entry.source.file = library_.cache().insert<ldraw::File>(identity, file, file->memoryBytes());
  });
}

std::optional<ImageSource> Finder::findImage(const Place* from, const std::string& key) {
  for (const Place* place : {from, model_}) {
    for (const std::string& name : {key, "textures/" + key}) {
      const ldraw::Document::Block* block = place != nullptr ? place->document->find(name, true) : nullptr;
      if (block != nullptr) return ImageSource{blockIdentity(*block), [block] { return dataOf(*block); }};
    }
  }
  auto image = findImageExactly(from, "textures/" + key);
  return image ? image : findImageExactly(from, key);
}

std::optional<ImageSource> Finder::findImageExactly(const Place* from, const std::string& key) {
  if (const ZipEntry* stored = archive_ ? archive_->customFile(key) : nullptr)
    return ImageSource{"archive:" + stored->name, [this, stored] { return archive_->read(*stored); }};
  if (supplier_) {
    if (const std::optional<std::string>& bytes = suppliedBytes(key))
      return ImageSource{"supplied:" + key, [&bytes] { return *bytes; }};
  }
  for (const Place* place : {from, model_}) {
    const std::optional<std::string> path = pathBeside(place, key);
    if (!path) continue;
    return ImageSource{diskIdentity(*path),
                       [this, path] { return readRegularFile(*path, *path, limits_.fileBytes).value_or(""); }};
  }
  std::optional<PartsLibrary::Stored> stored = library_.read(key, limits_, folders_);
  if (!stored) return std::nullopt;
  return ImageSource{"library:" + stored->label, [bytes = std::move(stored->bytes)] { return bytes; }};
}

std::vector<std::string> Finder::submodelNames() const {
  std::vector<std::string> names;
  if (model_ == nullptr) return names;
  const ldraw::Document& document = *model_->document;
  for (const ldraw::Document::Block& block : document.blocks()) {
    if (!block.isData && &block != &document.main() && ldraw::Document::kindOf(block) == ldraw::FileKind::Model)
      names.push_back(block.name);
  }
  return names;
}

}  // namespace brickshot::library
