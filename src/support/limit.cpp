#include "support/limit.hpp"

#include <fmt/format.h>

#include "brickshot/diagnostics.hpp"

namespace brickshot {

void throwLimit(std::string_view subject, std::uint64_t limit, std::string_view unit, std::string_view flag) {
  throw Error(ErrorKind::Limit,
              fmt::format("{}: more than the limit of {} {}; raise it with {}", subject, limit, unit, flag));
}

}  // namespace brickshot
