#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace brickshot::ldview {

enum class NumberKind { Whole, Decimal };

/// The whole text as a decimal, "0xFF", "dword:000000ff", or true, yes, false or no.
std::optional<double> plainNumber(std::string_view text);

/// What LDView takes of a value: the number that it begins with. A whole one is written as in C, so "010" is 8.
std::optional<double> leadingNumber(std::string_view text, NumberKind kind);

/// The numbers between commas, up to the first that something else follows.
std::vector<double> leadingNumbers(std::string_view text);

}  // namespace brickshot::ldview
