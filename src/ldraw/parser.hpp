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
};

/// Faults go to the file's diagnostics, and the lines around them are kept. Throws Error past the budget, if any.
File parseFile(const FileText& source, Budget* budget = nullptr);

/// The kind that a file's header states, read without parsing the rest.
std::optional<FileKind> headerKind(std::string_view text);

}  // namespace brickshot::ldraw
