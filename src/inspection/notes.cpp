#include "inspection/notes.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <set>
#include <string>

#include "inspection/quads.hpp"

namespace brickshot::inspection {
namespace {

bool hasArea(const std::array<dvec3, 3>& corners) {
  for (std::size_t corner = 0; corner < 3; ++corner) {
    const dvec3 next = unitOrZero(corners[(corner + 1) % 3] - corners[corner]);
    const dvec3 previous = unitOrZero(corners[(corner + 2) % 3] - corners[corner]);
    if (!isProperCorner(next, previous)) return false;
  }
  return true;
}

bool isSingular(const dmat3& matrix) {
  // The volume between the unit axes, so that a thin or tiny subfile does not count. Rounding leaves about 1e-16.
  constexpr double kLeastVolume = 1e-9;
  const dmat3 axes(unitOrZero(matrix[0]), unitOrZero(matrix[1]), unitOrZero(matrix[2]));
  return std::abs(glm::determinant(axes)) < kLeastVolume;
}

bool isKnownColor(const ldraw::File& file, const ldraw::Command& command, const ColorTest& isInherited) {
  const ldraw::ColorCode code = command.color;
  return code == ldraw::kMainColor || code == ldraw::kEdgeColor || isInherited(code) ||
         file.colorAt(code, command.line) != nullptr || ldraw::spelledColor(code);
}

}  // namespace

std::vector<Finding> findNotes(const Route& route, const ColorTest& isInherited) {
  const ldraw::File& file = *route.node->file;
  std::vector<Finding> notes;
  std::set<ldraw::ColorCode> unknownColors;
  for (const ldraw::Command& command : file.commands) {
    const auto note = [&](Kind kind, std::string text) {
      notes.push_back({kind, file.label, command.line, std::move(text), route.chain});
    };
    const auto point = [&](std::size_t index) { return dvec3(file.points[command.indices[index]]); };
    if (command.type == ldraw::LineType::Reference) {
      if (isSingular(route.node->referenceOf(command).transform.linear))
        note(Kind::SingularMatrix, "singular matrix: it flattens the subfile, whose faces then have no front or back");
    } else if (command.type == ldraw::LineType::Triangle) {
      if (!hasArea({point(0), point(1), point(2)}))
        note(Kind::DegenerateTriangle, "triangle without area: its corners coincide or are collinear");
    } else if (!command.isPolygon() && point(0) == point(1)) {
      note(Kind::ZeroLengthLine, "line without length: its ends are the same point");
    }
    if (!isKnownColor(file, command, isInherited) && unknownColors.insert(command.color).second)
      note(Kind::UnknownColor, fmt::format("unknown colour {}: no table or !COLOUR line defines it", command.color));
  }
  return notes;
}

}  // namespace brickshot::inspection
