#include "apps/batch/file_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "brickshot/diagnostics.hpp"
#include "support/paths.hpp"
#include "support/strings.hpp"

namespace brickshot::batch {

bool isModelName(const std::filesystem::path& path) {
  const std::string extension = extensionOf(path);
  return extension == ".dat" || extension == ".ldr" || extension == ".mpd" || extension == ".io";
}

std::string withoutModelExtension(const std::string& name) {
  return isModelName(name) ? name.substr(0, name.rfind('.')) : name;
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
  constexpr auto kForeign = std::to_array<std::string_view>({".avif", ".bmp", ".exr", ".gif", ".heic", ".jxl", ".pdf",
                                                             ".ppm", ".svg", ".tga", ".tif", ".tiff", ".webp", ".zip"});
  if (isModelName(path) || std::ranges::find(kForeign, extension) != kForeign.end()) {
    throw Error(ErrorKind::BadOption, fmt::format("{}: cannot write a picture as {}; end the name in .png or .jpg",
                                                  path.native(), extension));
  }
  return std::nullopt;
}

}  // namespace brickshot::batch
