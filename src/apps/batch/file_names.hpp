#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

// What the names of inputs and outputs say.
namespace brickshot::batch {

enum class PictureFormat { Png, Jpeg };

/// Without the extension, if that is a model's: a dot may also be part of a plain name.
std::string withoutModelExtension(const std::string& name);

/// "png" or "jpg".
std::string_view formatExtension(PictureFormat format);
/// Throws an Error of kind BadOption unless the word is png, jpg or jpeg.
PictureFormat parsePictureFormat(std::string_view word);
/// The format that the extension asks for; nothing if it asks for none. Throws an Error of kind BadOption if it
/// promises any other format.
std::optional<PictureFormat> formatOfName(const std::filesystem::path& path);

}  // namespace brickshot::batch
