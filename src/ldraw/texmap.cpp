// LDraw.org Texture Mapping (!TEXMAP) Language Extension, https://www.ldraw.org/texmap-spec.html.

#include "ldraw/texmap.hpp"

#include <utility>

#include "ldraw/names.hpp"

namespace brickshot::ldraw {
namespace {

std::string imageName(std::string_view text) {
  if (!text.starts_with('"')) {
    // Names with spaces are often left unquoted.
    Words words(text);
    while (!words.done() && words.peek() != "GLOSSMAP") words.next();
    return std::string(trim(text.substr(0, text.size() - words.rest().size())));
  }
  std::string name;
  for (std::size_t at = 1; at < text.size() && text[at] != '"'; ++at) {
    const bool escapes = text[at] == '\\' && at + 1 < text.size() && (text[at + 1] == '"' || text[at + 1] == '\\');
    name += text[escapes ? ++at : at];
  }
  return name;
}

std::optional<TextureMap> parseTextureMap(Words words) {
  TextureMap map;
  if (words.accept("CYLINDRICAL")) {
    map.method = TextureMethod::Cylindrical;
  } else if (words.accept("SPHERICAL")) {
    map.method = TextureMethod::Spherical;
  } else if (!words.accept("PLANAR")) {
    return std::nullopt;
  }
  for (dvec3& point : map.points) {
    std::array<double, 3> values{};
    if (!words.numbers(values)) return std::nullopt;
    point = {values[0], values[1], values[2]};
  }
  const auto angleCount = static_cast<std::size_t>(map.method);
  if (!words.numbers(std::span(map.angles).first(angleCount))) return std::nullopt;
  map.image.written = imageName(words.rest());
  map.image.key = nameKey(map.image.written);
  if (map.image.key.empty()) return std::nullopt;
  return map;
}

}  // namespace

void TexmapState::read(Words words, std::uint32_t line) {
  next_.reset();
  const std::string_view verb = words.next();
  if (verb == "START") {
    open_.push_back(open(words, line));
  } else if (verb == "NEXT") {
    next_ = open(words, line);
  } else if (verb == "FALLBACK") {
    if (!open_.empty()) open_.back().inFallback = true;
  } else if (verb == "END") {
    if (!open_.empty()) open_.pop_back();
  } else {
    file_.report(Severity::Warning, line, "unknown !TEXMAP statement '" + excerpt(verb) + "'");
  }
}

TexmapState::Block TexmapState::open(Words words, std::uint32_t line) {
  // A map without an image still opens a block, so that its fallback is drawn and its END is matched.
  const std::optional<TextureMap> map = parseTextureMap(words);
  if (!map)
    file_.report(Severity::Warning, line, "unreadable !TEXMAP statement; its geometry is drawn without the texture");
  const auto mapIndex = static_cast<std::uint32_t>(file_.textureMaps.size());
  file_.textureMaps.push_back(map.value_or(TextureMap{}));
  file_.textureMaps.back().line = line;

  const std::uint32_t parent = open_.empty() ? 0 : scopeIn(open_.back(), false);
  const Block block{static_cast<std::uint32_t>(file_.textureScopes.size())};
  using enum TextureScope::Drawn;
  for (const auto drawn : {Always, WithImage, WithoutImage}) file_.textureScopes.push_back({parent, mapIndex, drawn});
  return block;
}

std::uint32_t TexmapState::scopeIn(const Block& block, bool behindPrefix) {
  using enum TextureScope::Drawn;
  const auto beforeFallback = behindPrefix ? WithImage : Always;
  return block.firstScope + static_cast<std::uint32_t>(block.inFallback ? WithoutImage : beforeFallback);
}

std::optional<std::uint32_t> TexmapState::takeScope(bool behindPrefix) {
  if (next_) return scopeIn(*std::exchange(next_, std::nullopt), behindPrefix);
  if (!open_.empty()) return scopeIn(open_.back(), behindPrefix);
  if (behindPrefix) return std::nullopt;
  return 0;
}

std::optional<TextureScope::Drawn> TexmapState::drawnHere(bool behindPrefix) const {
  using enum TextureScope::Drawn;
  if (!open_.empty() && open_.back().inFallback) return WithoutImage;
  if (!behindPrefix) return Always;
  return open_.empty() && !next_ ? std::nullopt : std::optional(WithImage);
}

}  // namespace brickshot::ldraw
