#pragma once

#include <string>
#include <vector>

#include "brickshot/diagnostics.hpp"
#include "brickshot/model.hpp"

namespace brickshot {

/// An array of {"severity": "warning" or "incomplete", "file", "line", "text"}.
std::string diagnosticsJson(const std::vector<Diagnostic>& diagnostics);

/// The object that `brickshot info --json` prints, on one line and without a line end.
std::string infoJson(const ModelInfo& info, const std::vector<Diagnostic>& diagnostics);

}  // namespace brickshot
