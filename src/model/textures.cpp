#include "model/textures.hpp"

#include <fmt/format.h>

#include <cassert>

#include "image/png_size.hpp"
#include "mesh/texture_map.hpp"
#include "support/limit.hpp"
#include "support/parallel.hpp"

namespace brickshot::model {
namespace {

/// These decode in a small share of the time in which a model past a limit must be refused.
constexpr std::uint64_t kPixelsDecodedAtOnce = std::uint64_t{2048} * 2048;

/// Runs `read`, and returns why it failed. Only a limit stops the model.
template <class Read>
std::string faultOf(const std::string& subject, const Read& read) {
  try {
    read();
    return "";
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::Limit || error.kind() == ErrorKind::Cancelled) throw;
    return fmt::format("{} cannot be read: {}", subject, error.what());
  }
}

}  // namespace

void TextureLoader::attach(Node& node, const library::Place* place, Faults& faults) {
  const ldraw::File& file = *node.file;
  assert(node.mapOfScope.size() == file.textureScopes.size());
  for (const ldraw::Print& print : file.prints) attachPrint(node, print, faults);
  if (file.textureMaps.empty()) return;
  std::vector<bool> mapDrawn;
  mapDrawn.reserve(file.textureMaps.size());
  for (const ldraw::TextureMap& map : file.textureMaps) mapDrawn.push_back(attachMap(node, map, place, faults));

  std::vector<bool> scopeDrawn(file.textureScopes.size(), true);
  for (std::size_t index = 1; index < scopeDrawn.size(); ++index) {
    using enum ldraw::TextureScope::Drawn;
    const ldraw::TextureScope& scope = file.textureScopes[index];
    assert(scope.parent < index);
    const bool hasImage = mapDrawn[scope.map];
    scopeDrawn[index] = scopeDrawn[scope.parent] && scope.drawn != (hasImage ? WithoutImage : WithImage);
    node.mapOfScope[index] = hasImage ? scope.map : node.mapOfScope[scope.parent];
  }
  node.drawn.resize(file.commands.size(), true);
  for (std::size_t index = 0; index < file.commands.size(); ++index) {
    if (!scopeDrawn[file.commands[index].textureScope]) node.drawn[index] = false;
  }
}

bool TextureLoader::attachMap(Node& node, const ldraw::TextureMap& map, const library::Place* place, Faults& faults) {
  node.images.emplace_back();
  if (map.image.key.empty()) return false;
  if (mesh::isDegenerate(map)) {
    faults.add({Severity::Warning, node.file->label, map.line,
                "skipped a texture whose !TEXMAP has its points in a line, or an angle of 0"});
    return false;
  }
  const Loaded& loaded = load(place, map.image);
  // A fault may pass, so a mesh that lacks its texture must not serve other models.
  node.fromLibraryAlone = node.fromLibraryAlone && loaded.fromLibraryAlone && loaded.fault.empty();
  if (!loaded.fault.empty()) {
    faults.add({Severity::Warning, node.file->label, map.line, loaded.fault});
    return false;
  }
  node.images.back() = loaded.texture;
  node.textured = true;
  return true;
}

void TextureLoader::attachPrint(Node& node, const ldraw::Print& print, Faults& faults) {
  const auto [entry, isNew] = prints_.try_emplace(print.image);
  Loaded& loaded = entry->second;
  if (isNew) {
    // It has no name to be cached under. The mesh of a library's part keeps it.
    loaded.fromLibraryAlone = false;
    measure({&loaded, "the print", "", print.image});
  }
  if (!loaded.fault.empty()) faults.add({Severity::Warning, node.file->label, print.line, loaded.fault});
  node.printImages.push_back(loaded.texture);
  node.textured = true;
}

const TextureLoader::Loaded& TextureLoader::load(const library::Place* place, const ldraw::Name& name) {
  const Loaded*& known = byName_[{place, name.key}];
  if (known == nullptr) known = &loadAnew(place, name);
  return *known;
}

const TextureLoader::Loaded& TextureLoader::loadAnew(const library::Place* place, const ldraw::Name& name) {
  throwIfCancelled(options_.cancelled);
  const std::string subject = fmt::format("the texture '{}'", excerpt(name.written));
  std::optional<library::ImageSource> source;
  const std::string fault = faultOf(subject, [&] { source = finder_.findImage(place, name.key); });
  if (!source) return absent_.emplace_back(Loaded{nullptr, fault.empty() ? "cannot find " + subject : fault});

  const auto [entry, isNew] = byIdentity_.try_emplace(source->identity);
  Loaded& loaded = entry->second;
  if (!isNew) return loaded;
  loaded.fromLibraryAlone = source->identity.starts_with("library:");
  Encoded image{&loaded, subject, "texture:" + source->identity, ""};
  loaded.fault = faultOf(subject, [&] { image.bytes = source->read(); });
  if (loaded.fault.empty()) measure(std::move(image));
  return loaded;
}

void TextureLoader::measure(Encoded image) {
  const std::optional<PngSize> size = pngSize(image.bytes);
  if (!size) {
    image.loaded->fault = image.subject + " is not a PNG image";
    return;
  }
  const std::uint64_t pixels = std::uint64_t{size->width} * size->height;
  const std::uint64_t most = options_.limits.texturePixels;
  if (pixels > most - pixels_) throwLimit(image.subject, most, "pixels in a model's textures", "max-texture-pixels");
  pixels_ += pixels;
  if (image.loaded->fromLibraryAlone) image.loaded->texture = libraryCache_.find<Texture>(image.cacheKey);
  if (image.loaded->texture) return;
  if (mayDefer_ && pixels_ > kPixelsDecodedAtOnce) {
    deferred_.push_back(std::move(image));
  } else {
    decode(image);
  }
}

void TextureLoader::decode(const Encoded& image) const {
  throwIfCancelled(options_.cancelled);
  Loaded& loaded = *image.loaded;
  loaded.fault = faultOf(image.subject, [&] {
    loaded.texture = std::make_shared<Texture>(decodePng(image.bytes, options_.limits.texturePixels));
  });
  if (loaded.texture && loaded.fromLibraryAlone)
    loaded.texture = libraryCache_.insert(image.cacheKey, loaded.texture, loaded.texture->memoryBytes());
}

void TextureLoader::decodeDeferred() {
  parallelFor(deferred_.size(), true, [this](std::size_t index) { decode(deferred_[index]); });
  deferred_.clear();
  mayDefer_ = false;
}

}  // namespace brickshot::model
