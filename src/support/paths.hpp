#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

// Questions about paths, where "-" stands for a standard stream.
namespace brickshot {

/// With its dot, in lower case.
std::string extensionOf(const std::filesystem::path& path);
/// What follows the last slash or backslash; LDraw names use both.
std::string_view lastSegment(std::string_view path);

bool isFolder(const std::filesystem::path& path);
/// Whether anything is there, even a link that leads nowhere.
bool isPresent(const std::filesystem::path& path);
/// Whether both lead to one file or folder, which need not exist yet. Devices such as /dev/null do not count.
bool isSamePath(const std::filesystem::path& first, const std::filesystem::path& second);
/// Throws an Error of kind BadOption if writing to `output` would replace `input`.
void refuseToOverwrite(const std::filesystem::path& output, const std::filesystem::path& input);
void refuseToOverwriteAny(const std::filesystem::path& output, std::span<const std::string> inputs);

}  // namespace brickshot
