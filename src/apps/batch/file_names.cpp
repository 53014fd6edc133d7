#include "apps/batch/file_names.hpp"

#include <fmt/format.h>

#include "apps/guard/kinds.hpp"
#include "brickshot/diagnostics.hpp"
#include "support/paths.hpp"
#include "support/strings.hpp"

namespace brickshot::batch {

std::string withoutModelExtension(const std::string& name) {
  return guard::isModelName(name) ? name.substr(0, name.rfind('.')) : name;
}

std::string_view formatExtension(PictureFormat format) {
  return format == PictureFormat::Png ? "png" : "jpg";
}

PictureFormat parsePictureFormat(std::string_view word) {
  if (equalsIgnoringCase(word, "png")) return PictureFormat::Png;
  if (equalsIgnoringCase(word, "jpeg") || equalsIgnoringCase(word, "jpg")) return PictureFormat::Jpeg;
  throw Error(ErrorKind::BadOption, fmt::format("--format: expected one of png|jpeg, not '{}'", excerpt(word)));
}

std::optional<PictureFormat> formatOfName(const std::filesystem::path& path) {
  const std::string extension = extensionOf(path);
  if (extension == ".png") return PictureFormat::Png;
  if (extension == ".jpg" || extension == ".jpeg") return PictureFormat::Jpeg;
  if (guard::hasKnownExtension(path)) {
    throw Error(ErrorKind::BadOption, fmt::format("{}: cannot write a picture as {}; end the name in .png or .jpg",
                                                  path.native(), extension));
  }
  return std::nullopt;
}

}  // namespace brickshot::batch
