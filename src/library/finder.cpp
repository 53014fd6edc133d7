#include "library/finder.hpp"

#include <fmt/format.h>

#include <cassert>
#include <utility>

#include "ldraw/header.hpp"
#include "ldraw/names.hpp"
#include "library/spellings.hpp"
#include "support/files.hpp"

namespace brickshot::library {
namespace {

/// With no more submodels and distinct parts than this, a model is read before a folder could be listed.
constexpr std::size_t kNamesOfSmallModel = 8;

ImageSource imageIn(const ldraw::Document::Block& block) {
  const auto decode = [&block] {
    std::optional<std::string> bytes = ldraw::Document::decodeData(block);
    if (!bytes) throw Error(ErrorKind::BadInput, "its !DATA block is not valid base64");
    return std::move(*bytes);
  };
  return {fmt::format("block:{}", static_cast<const void*>(&block)), decode};
}

}  // namespace

const Source& Finder::openModel(std::string bytes, const std::string& label, const std::optional<std::string>& path) {
  assert(model_ == nullptr);
  rules_.budget.emplace(label, rules_.limits);
  // A model that cannot be read is an input all the same.
  if (path) nearby_.notePath(*path);
  if (ZipArchive::hasSignature(bytes)) {
    studio_ = std::make_unique<StudioSources>(std::move(bytes), label, password_, rules_, inLibrary_);
    bytes = studio_->model();
  }
  const Source& model = nearby_.addModel(rules_.open(std::move(bytes), label), path, [this](const Place& place) {
    model_ = &place;
    if (studio_) studio_->pairWith(*place.document, library_.colors());
    return parseBlock(place, place.document->main());
  });
  const std::size_t names = model.file->kind == ldraw::FileKind::Model ? model.file->names.size() : 0;
  if (names + model_->document->blocks().size() > kNamesOfSmallModel) library_.expectManyReads();
  return model;
}

const Source& Finder::openFile(const std::filesystem::path& path) {
  std::string bytes = readInput(path, rules_.limits.fileBytes);
  return path == "-" ? openModel(std::move(bytes), "<stdin>", std::nullopt)
                     : openModel(std::move(bytes), path.native(), path.native());
}

const Source& Finder::openPart(std::string_view name) {
  const std::string key = ldraw::nameKey(trim(name));
  rules_.budget.emplace(std::string(name), rules_.limits);
  const Source* part = nullptr;
  // Trying a bare number as it stands first would list the whole library.
  if (ldraw::staysInside(key) && key.find('.') == std::string::npos) part = find(nullptr, key + ".dat");
  if (ldraw::staysInside(key) && part == nullptr) part = find(nullptr, key);
  if (part != nullptr) return *part;
  const std::string reason = library_.empty() ? fmt::format("no LDraw library was found: {}", kWhereToGetALibrary)
                                              : "no such part in the library";
  throw Error(ErrorKind::NotFound, fmt::format("{}: no such file, and {}", excerpt(name), reason));
}

const Source* Finder::find(const Place* from, const std::string& key) {
  if (const auto names = studio_ && studio_->twins() != nullptr ? TwinNames::from(key) : std::nullopt)
    return findTwin(from, *names);
  if (const Source* source = findExactly(from, key)) return source;
  if (const Source* source = inBlocksLoosely(from, key)) return source;
  for (const std::string& other : otherSpellings(key)) {
    if (const Source* source = findExactly(from, other)) return source;
  }
  if (const Source* source = amongFinePrimitives(from, key)) return source;
  const std::optional<std::string> baseKey = TexturedStandIns::baseKeyOf(key);
  const Source* base = baseKey ? findExactly(from, *baseKey) : nullptr;
  return base != nullptr ? standIns_.standInFor(*baseKey, *base) : nullptr;
}

const Source* Finder::findExactly(const Place* from, const std::string& key) {
  const Place* own = from == model_ ? nullptr : from;
  const Source* source = inBlocks(own, key);
  if (source == nullptr) source = inBlocks(model_, key);
  // Studio puts its own primitives among the custom files, and they do not fit the library's parts.
  if (source == nullptr && from == nullptr) source = inLibrary_.find(key);
  if (source == nullptr && studio_) source = studio_->findCustomFile(key);
  if (source == nullptr) source = supplied_.find(key);
  if (source == nullptr) source = nearby_.find(own, key);
  if (source == nullptr) source = nearby_.find(model_, key);
  if (source == nullptr) source = inLibrary_.find(key);
  if (source == nullptr && studio_) source = studio_->findPart(key);
  return source;
}

/// Studio finds a primitive in 48/ by its bare name, and PartDesigner's files rely on that. A file that states one of
/// LDraw.org's types is held to LDraw's rule.
const Source* Finder::amongFinePrimitives(const Place* from, const std::string& key) {
  constexpr std::string_view kFine = "48/";
  // An archive may hold only the plain version of one that LDraw's library lacks.
  if (studio_ && key.starts_with(kFine)) return studio_->findPart(key.substr(kFine.size()));
  if (from == nullptr || key.find('/') != std::string::npos) return nullptr;
  const Source* source = inLibrary_.find(std::string(kFine) + key);
  return source != nullptr && !ldraw::headerKind(from->document->main().text) ? source : nullptr;
}

const Source* Finder::findTwin(const Place* from, const TwinNames& names) {
  // The blocks of model2.ldr name each other, and never a submodel.
  if (!studio_->isPlaceOfTwins(from)) {
    const Source* own = inBlocks(from, names.ldraw);
    if (own == nullptr) own = findBlock(names.ldraw);
    if (own == nullptr) own = studio_->findCustomFile(names.ldraw);
    if (own != nullptr) return own;
  }
  const Source* chosen = studio_->chooseTwin(from, names);
  return chosen != nullptr ? chosen : find(model_, names.ldraw);
}

const Source* Finder::findBlock(const std::string& key) {
  const Source* source = inBlocks(model_, key);
  return source != nullptr ? source : inBlocksLoosely(model_, key);
}

const Source* Finder::inBlocks(const Place* place, const std::string& key) {
  const ldraw::Document::Block* block = place != nullptr ? place->document->find(key, false) : nullptr;
  if (block == nullptr) return nullptr;
  if (place->main != nullptr && block == &place->document->main()) return place->main;
  return &blocks_.get(block, [&](Source& source) {
    source = {std::make_shared<ldraw::File>(parseBlock(*place, *block)), place};
  });
}

const Source* Finder::inBlocksLoosely(const Place* place, const std::string& key) {
  for (const std::string& other : otherSpellings(key)) {
    if (const Source* source = inBlocks(place, other)) return source;
  }
  // A submodel is sometimes saved without the extension that its references have.
  return key.ends_with(".ldr") ? inBlocks(place, key.substr(0, key.rfind('.'))) : nullptr;
}

ldraw::File Finder::parseBlock(const Place& place, const ldraw::Document::Block& block) const {
  ldraw::File file = place.document->parse(block);
  if (studio_ && studio_->twins() != nullptr && &place == model_) studio_->twins()->pairModelBlock(block, file);
  return file;
}

std::optional<ImageSource> Finder::findImage(const Place* from, const std::string& key) {
  for (const Place* place : {from, model_}) {
    for (const std::string& name : {key, "textures/" + key}) {
      const ldraw::Document::Block* block = place != nullptr ? place->document->find(name, true) : nullptr;
      if (block != nullptr) return imageIn(*block);
    }
  }
  auto image = findImageExactly(from, "textures/" + key);
  return image ? image : findImageExactly(from, key);
}

std::optional<ImageSource> Finder::findImageExactly(const Place* from, const std::string& key) {
  std::optional<ImageSource> image = studio_ ? studio_->findImage(key) : std::nullopt;
  if (!image) image = supplied_.findImage(key);
  if (!image) image = nearby_.findImage(from, key);
  if (!image) image = nearby_.findImage(model_, key);
  return image ? image : inLibrary_.findImage(key);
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
