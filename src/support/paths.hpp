#pragma once

#include <filesystem>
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

}  // namespace brickshot
