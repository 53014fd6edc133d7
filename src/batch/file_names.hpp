#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

// What the names of inputs and outputs say.
namespace brickshot::batch {

enum class PictureFormat { Png, Jpeg };

/// With its dot, in lower case.
std::string extensionOf(const std::filesystem::path& path);
/// Whether it ends in .dat, .ldr, .mpd or .io.
bool isModelName(const std::filesystem::path& path);
/// Without the extension, if that is a model's: a dot may also be part of a plain name.
std::string withoutModelExtension(const std::string& name);
/// What follows the last slash or backslash; LDraw names use both.
std::string lastComponent(const std::string& name);

/// "png" or "jpg".
std::string_view formatExtension(PictureFormat format);
/// Throws an Error of kind BadOption unless the word is png, jpg or jpeg.
PictureFormat parsePictureFormat(std::string_view word);
/// The format that the extension asks for; nothing if it asks for none. Throws an Error of kind BadOption if it
/// belongs to a model, which would be lost, or to a picture format that cannot be written.
std::optional<PictureFormat> formatOfName(const std::filesystem::path& path);

/// Whether writing to `output` would replace `other`, which need not exist yet.
bool isSameFile(const std::filesystem::path& output, const std::filesystem::path& other);
/// Throws an Error of kind BadOption if writing to `output` would replace an input.
void refuseToOverwrite(const std::filesystem::path& output, const std::filesystem::path& input);

}  // namespace brickshot::batch
