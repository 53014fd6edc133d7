#pragma once

#include <string>
#include <string_view>

namespace brickshot {

/// With U+FFFD for each byte that is not part of a well-formed UTF-8 character. File names may hold any bytes.
std::string validUtf8(std::string_view text);

/// Any bytes as text for HTML or XML, between tags or within an attribute's quotes.
/// What XML cannot hold, such as most control characters, becomes U+FFFD.
std::string escapeMarkup(std::string_view text);

}  // namespace brickshot
