#pragma once

#include <span>
#include <string>
#include <string_view>

#include "apps/check/verdict.hpp"

namespace brickshot::check {

/// As in the reports, such as "reversed-face".
std::string_view nameOf(Finding::Kind kind);

/// Each finding with its chain of references, once however many inputs lead to it, and then a summary.
std::string textReport(std::span<const Verdict> verdicts);

/// Every input with all of its findings, one input to a line.
std::string jsonReport(std::span<const Verdict> verdicts);

}  // namespace brickshot::check
