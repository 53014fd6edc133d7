#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "brickshot/diagnostics.hpp"
#include "support/math.hpp"

namespace brickshot::check {

enum class Kind : std::uint8_t {
  ReversedFace,
  InsideOut,
  OpenSurface,
  BfcStatement,
  BowTieQuad,
  ConcaveQuad,
  WarpedQuad,
  DegenerateQuad,
  Incomplete,
  // Notes.
  DegenerateTriangle,
  ZeroLengthLine,
  SingularMatrix,
  UnknownColor,
};

/// A line of type 1 on the way from the checked file to a finding.
struct Link {
  std::string file;
  std::uint32_t line = 0;
  /// The file that it refers to, as written.
  std::string name;
};

/// Where to look for a finding, in the space of the checked file.
struct Spot {
  dvec3 position{0};
  dvec3 towardsEye{0};
  /// About how many LDU it spans.
  double size = 0;
};

struct Finding {
  Kind kind = Kind::Incomplete;
  std::string file;
  std::uint32_t line = 0;
  std::string text;
  /// From the checked file inwards; empty for its own lines.
  std::vector<Link> chain;
  std::optional<Spot> spot{};
};

/// What came of checking one input.
struct Verdict {
  std::string input;
  /// Why it could not be checked; empty if it was.
  std::string error{};
  bool certified = false;
  /// By file and line, the checked file first.
  std::vector<Finding> findings{};
  /// Lesser faults, in the same order. They leave the input clean.
  std::vector<Finding> notes{};
  std::vector<Diagnostic> warnings{};
  /// The path of its picture, if one was written.
  std::string picture{};
};

struct Settings {
  /// What shows only through an opening narrower than this many LDU is not reported.
  double gap = 0.3;
  /// The degrees by which the halves of a quad may differ. The default is the limit of the official library.
  double warp = 3;
  /// Also read the library files that the checked file merely uses.
  bool deep = false;
  /// Notes count as findings.
  bool strict = false;
};

}  // namespace brickshot::check
