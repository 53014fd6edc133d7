#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace brickshot {

/// "the option '<name>'", which the programs turn into "--<name>".
std::string optionInMessage(std::string_view name);

/// Throws the Error for a passed limit: "<subject>: more than the limit of <limit> <unit>; raise it with <option>".
[[noreturn]] void throwLimit(std::string_view subject, std::uint64_t limit, std::string_view unit,
                             std::string_view option);

}  // namespace brickshot
