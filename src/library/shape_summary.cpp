#include "library/shape_summary.hpp"

#include <algorithm>
#include <cmath>

namespace brickshot::library {
namespace {

/// Real parts nest less than a dozen deep.
constexpr std::size_t kDeepestPart = 64;
/// Passing over a command keeps nothing, so this many cost as much as one that is kept.
constexpr std::size_t kCommandsPerCost = 8;
/// In LDU. Versions of a part differ by rounding and by fillets; the least real shift is several times this.
constexpr double kBoundsTolerance = 0.6;
/// Versions also differ in their inner details. The first is a share of the area, the second of the part's size.
constexpr double kAreaTolerance = 0.15;
constexpr double kMomentTolerance = 0.015;

}  // namespace

ShapeSummary::ShapeSummary(const ldraw::File& file, const Resolver& resolve, ldraw::Budget& budget) {
  Walk walk{resolve, budget};
  addFile(walk, file, {}, ldraw::kMainColor);
}

void ShapeSummary::addFile(Walk& walk, const ldraw::File& file, const Affine& transform, ldraw::ColorCode color) {
  const bool closesCycle = std::ranges::find(walk.chain, &file) != walk.chain.end();
  if (closesCycle || walk.chain.size() == kDeepestPart || !file.prints.empty()) isComparable_ = false;
  if (!isComparable_) return;
  walk.budget.spend(1 + file.commands.size() / kCommandsPerCost);
  const auto [children, isNew] = walk.children.try_emplace(&file);
  for (std::size_t index = 0; isNew && index < file.names.size(); ++index)
    children->second.push_back(walk.resolve(file.names[index].key));

  walk.chain.push_back(&file);
  for (const ldraw::Command& command : file.commands) {
    // Studio draws a texture map's fallback.
    if (file.textureScopes[command.textureScope].drawn == ldraw::TextureScope::Drawn::WithImage) continue;
    const ldraw::ColorCode own = command.color == ldraw::kMainColor ? color : command.color;
    if (command.isPolygon()) {
      const auto corner = [&](std::size_t at) {
        return transform(file.origin + dvec3(file.points[command.indices[at]]));
      };
      addTriangle(corner(0), corner(1), corner(2), own);
      if (command.type == ldraw::LineType::Quad) addTriangle(corner(0), corner(2), corner(3), own);
    } else if (command.type == ldraw::LineType::Reference) {
      const ldraw::Reference& reference = file.references[command.indices[0]];
      const ldraw::File* child = children->second[reference.name];
      if (child != nullptr) addFile(walk, *child, transform * reference.transform, own);
      isComparable_ = isComparable_ && child != nullptr;
    }
  }
  walk.chain.pop_back();
}

void ShapeSummary::addTriangle(const dvec3& a, const dvec3& b, const dvec3& c, ldraw::ColorCode color) {
  const double area = glm::length(glm::cross(b - a, c - a)) / 2;
  if (!(area > 0)) return;
  Moments& moments = byColor_[color];
  const dvec3 sum = a + b + c;
  // Over a triangle, p integrates to area * sum / 3, and p p' to area * (a a' + b b' + c c' + sum sum') / 12.
  moments.area += area;
  moments.first += sum * (area / 3);
  for (const dvec3& point : {a, b, c, sum}) moments.second += glm::outerProduct(point, point) * (area / 12);
  for (const dvec3& point : {a, b, c}) bounds_.add(point);
}

bool ShapeSummary::agree(const Moments& a, const Moments& b, double size) {
  const auto spreadOf = [](const Moments& of) {
    return of.second / of.area - glm::outerProduct(of.first / of.area, of.first / of.area);
  };
  const double tolerance = kMomentTolerance * size;
  return std::abs(a.area - b.area) <= kAreaTolerance * a.area &&
         glm::distance(a.first / a.area, b.first / b.area) <= tolerance &&
         std::sqrt(squareNorm(spreadOf(a) - spreadOf(b))) <= tolerance * size / 2;
}

bool ShapeSummary::agreesWith(const ShapeSummary& other) const {
  if (!isComparable_ || !other.isComparable_ || byColor_.size() != other.byColor_.size()) return false;
  if (byColor_.empty()) return true;
  const dvec3 gap = glm::max(glm::abs(bounds_.low - other.bounds_.low), glm::abs(bounds_.high - other.bounds_.high));
  const double size = 2 * largestComponent(bounds_.halfSize());
  return largestComponent(gap) <= kBoundsTolerance &&
         std::ranges::equal(byColor_, other.byColor_, [size](const auto& own, const auto& others) {
           return own.first == others.first && agree(own.second, others.second, size);
         });
}

}  // namespace brickshot::library
