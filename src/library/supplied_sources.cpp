#include "library/supplied_sources.hpp"

#include "ldraw/names.hpp"
#include "support/limit.hpp"
#include "support/strings.hpp"

namespace brickshot::library {

const std::string* SuppliedSources::bytesOf(const std::string& key) {
  if (!supplier_ || !ldraw::staysInside(key)) return nullptr;
  const std::optional<std::string>& known = bytes_.get(key, [&](std::optional<std::string>& bytes) {
    bytes = supplier_(key);
    if (bytes && bytes->size() > rules_.limits.fileBytes)
      throwLimit(excerpt(key), rules_.limits.fileBytes, "bytes in a file", "max-file-size");
  });
  return known ? &*known : nullptr;
}

const Source* SuppliedSources::find(const std::string& key) {
  const std::string* bytes = bytesOf(key);
  if (bytes == nullptr) return nullptr;
  const auto open = [&](OpenedFile& opened) { opened.holdAndParse(rules_.open(*bytes, key), std::nullopt); };
  return files_.get(key, open).found();
}

std::optional<ImageSource> SuppliedSources::findImage(const std::string& key) {
  const std::string* bytes = bytesOf(key);
  if (bytes == nullptr) return std::nullopt;
  return ImageSource{"supplied:" + key, [bytes] { return *bytes; }};
}

}  // namespace brickshot::library
