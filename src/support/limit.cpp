#include "support/limit.hpp"

#include <fmt/format.h>

#include <cassert>

#include "brickshot/diagnostics.hpp"

namespace brickshot {

std::string optionInMessage(std::string_view name) {
  return fmt::format("the option '{}'", name);
}

void throwLimit(std::string_view subject, std::uint64_t limit, std::string_view unit, std::string_view option) {
  throw Error(
      ErrorKind::Limit,
      fmt::format("{}: more than the limit of {} {}; raise it with {}", subject, limit, unit, optionInMessage(option)),
      option);
}

}  // namespace brickshot
