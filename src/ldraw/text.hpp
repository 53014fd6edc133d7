#pragma once

#include <string>
#include <string_view>

namespace brickshot::ldraw {

/// UTF-8, UTF-16 or Windows-1252 as UTF-8 without byte-order marks, each line ending in LF or CR LF.
std::string decodeText(std::string bytes);

/// Whether decoded text is really some other kind of data.
bool looksBinary(std::string_view text);

/// Removes one character from text that is not empty. A byte that is not UTF-8 is read as Windows-1252.
char32_t takeCharacter(std::string_view& text);

}  // namespace brickshot::ldraw
