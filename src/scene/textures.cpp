#include "scene/textures.hpp"

#include <fmt/core.h>

#include "image/png_size.hpp"
#include "support/limit.hpp"

namespace brickshot::scene {

void TextureLoader::attach(Node& node, const ldraw::Place* place, Faults& faults) {
  const ldraw::File& file = *node.file;
  node.mapOfScope.assign(file.textureScopes.size(), Node::kNoMap);
  if (file.textureMaps.empty()) return;
  for (const ldraw::TextureMap& map : file.textureMaps) {
    node.images.emplace_back();
    if (map.image.key.empty()) continue;
    const Loaded& loaded = load(place, map.image);
    node.images.back() = loaded.texture;
    node.textured = node.textured || loaded.texture != nullptr;
    node.fromLibraryAlone = node.fromLibraryAlone && loaded.fromLibraryAlone;
    if (!loaded.texture) faults.add({Severity::Warning, file.label, map.line, loaded.fault});
  }

  std::vector<bool> scopeDrawn(file.textureScopes.size(), true);
  for (std::size_t index = 1; index < scopeDrawn.size(); ++index) {
    using enum ldraw::TextureScope::Drawn;
    const ldraw::TextureScope& scope = file.textureScopes[index];
    const bool hasImage = node.images[scope.map] != nullptr;
    scopeDrawn[index] = scopeDrawn[scope.parent] && scope.drawn != (hasImage ? WithoutImage : WithImage);
    node.mapOfScope[index] = hasImage ? scope.map : node.mapOfScope[scope.parent];
  }
  node.drawn.resize(file.commands.size(), true);
  for (std::size_t index = 0; index < file.commands.size(); ++index) {
    if (!scopeDrawn[file.commands[index].textureScope]) node.drawn[index] = false;
  }
}

const TextureLoader::Loaded& TextureLoader::load(const ldraw::Place* place, const ldraw::Name& name) {
  const auto [named, isNew] = byName_.try_emplace({place, name.key});
  if (!isNew) return named->second;
  const std::optional<ldraw::ImageSource> source = finder_.findImage(place, name.key);
  if (!source) return named->second = {nullptr, fmt::format("cannot find the texture '{}'", excerpt(name.written))};
  if (!byIdentity_.contains(source->identity)) byIdentity_[source->identity] = decode(*source, name);
  return named->second = byIdentity_[source->identity];
}

TextureLoader::Loaded TextureLoader::decode(const ldraw::ImageSource& source, const ldraw::Name& name) {
  const std::string subject = fmt::format("the texture '{}'", excerpt(name.written));
  Loaded loaded{nullptr, subject + " is not a PNG image", source.identity.starts_with("library:")};
  const std::optional<PngSize> size = pngSize(source.bytes);
  if (!size) return loaded;
  const std::uint64_t pixels = std::uint64_t{size->width} * size->height;
  if (pixels > limits_.texturePixels - pixels_)
    throwLimit(subject, limits_.texturePixels, "pixels in a model's textures", "--max-texture-pixels");
  pixels_ += pixels;

  const std::string key = "texture:" + source.identity;
  if (loaded.fromLibraryAlone) loaded.texture = libraryCache_.find<Texture>(key);
  if (loaded.texture) return loaded;
  try {
    loaded.texture = std::make_shared<Texture>(decodePng(source.bytes, pixels));
  } catch (const Error& error) {
    loaded.fault = fmt::format("{} cannot be read: {}", subject, error.what());
    return loaded;
  }
  if (loaded.fromLibraryAlone)
    loaded.texture = libraryCache_.insert(key, loaded.texture, loaded.texture->memoryBytes());
  return loaded;
}

}  // namespace brickshot::scene
