#pragma once

#include <string>
#include <string_view>

#include "ldraw/budget.hpp"
#include "ldraw/file.hpp"

namespace brickshot::ldraw {

struct FileText {
  std::string label;
  std::string name;
  /// Decoded, and without MPD blocks.
  std::string_view text;
  std::uint32_t firstLine = 1;
  /// What it is unless its header says otherwise.
  FileKind kind = FileKind::Model;
  /// Keep the lines that an editor marked as hidden.
  bool showHidden = false;
};

/// Faults go to the file's diagnostics, and the lines around them are kept. Throws Error past the budget, if any.
File parseFile(const FileText& source, Budget* budget = nullptr);

}  // namespace brickshot::ldraw
