#pragma once

#include <optional>
#include <string_view>

#include "ldraw/file.hpp"
#include "ldraw/words.hpp"

// The lines of type 0 that open a file.
namespace brickshot::ldraw {

/// For the words after the "0" of a file's first line. "STEP LADDER" is a title, and only a well-formed meta is not.
bool isTitle(Words words);

/// For the words after the "0" of any other line, such as "!LDRAW_ORG Part".
std::optional<FileKind> statedKind(Words words);

/// The kind that a file's header states, read without parsing the rest.
std::optional<FileKind> headerKind(std::string_view text);

}  // namespace brickshot::ldraw
