#pragma once

#include <cstdint>
#include <string_view>

namespace brickshot {

/// Throws the Error for a passed limit: "<subject>: more than the limit of <limit> <unit>; raise it with <flag>".
[[noreturn]] void throwLimit(std::string_view subject, std::uint64_t limit, std::string_view unit,
                             std::string_view flag);

}  // namespace brickshot
