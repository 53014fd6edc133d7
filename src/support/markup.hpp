#pragma once

#include <string>
#include <string_view>

namespace brickshot {

/// Any bytes as text for HTML or XML, between tags or within an attribute's quotes.
/// What XML cannot hold, such as most control characters, becomes U+FFFD.
std::string escapeMarkup(std::string_view text);

}  // namespace brickshot
