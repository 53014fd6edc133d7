#include "image/palette.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <glm/glm.hpp>

namespace brickshot {
namespace {

struct WeightedColor {
  glm::dvec3 color;
  double weight;
};

struct ColorBox {
  std::span<WeightedColor> members;
  glm::dvec3 mean{0};
  /// The channel that varies most, and its weighted squared error.
  int channel = 0;
  double error = 0;

  explicit ColorBox(std::span<WeightedColor> colors) : members(colors) {
    double weight = 0;
    for (const WeightedColor& member : members) {
      mean += member.color * member.weight;
      weight += member.weight;
    }
    mean /= weight;
    glm::dvec3 errors(0);
    for (const WeightedColor& member : members) errors += (member.color - mean) * (member.color - mean) * member.weight;
    for (int other = 1; other < 3; ++other) channel = errors[other] > errors[channel] ? other : channel;
    error = members.size() > 1 ? errors[channel] : 0;
  }
};

glm::dvec3 meanOf(const std::array<std::uint64_t, 3>& sums, std::uint64_t count) {
  return glm::dvec3(sums[0], sums[1], sums[2]) / static_cast<double>(count);
}

}  // namespace

Palette::Cell& Palette::cellOf(Rgba color) {
  const auto upper = [](std::size_t value) { return value >> (8 - kCellBits); };
  return cells_[(upper(color.r) << kCellBits | upper(color.g)) << kCellBits | upper(color.b)];
}

void Palette::count(Rgba color) {
  Cell& cell = cellOf(color);
  ++cell.count;
  cell.sums[0] += color.r;
  cell.sums[1] += color.g;
  cell.sums[2] += color.b;
}

void Palette::choose(std::size_t most) {
  assert(most >= 1 && most <= 256 && colors_.empty());
  // The root keeps a background or a baseplate from taking the colours that a small part needs.
  std::vector<WeightedColor> seen;
  for (const Cell& cell : cells_) {
    if (cell.count > 0) seen.push_back({meanOf(cell.sums, cell.count), std::sqrt(static_cast<double>(cell.count))});
  }
  if (seen.empty()) seen.push_back({glm::dvec3(0), 1});

  std::vector<ColorBox> boxes{ColorBox(seen)};
  while (boxes.size() < most) {
    ColorBox& worst = *std::ranges::max_element(boxes, {}, &ColorBox::error);
    if (worst.error == 0) break;
    const std::span<WeightedColor> members = worst.members;
    const auto isLow = [&](const WeightedColor& member) {
      return member.color[worst.channel] < worst.mean[worst.channel];
    };
    const auto cut = std::stable_partition(members.begin(), members.end(), isLow);
    const std::size_t low = std::clamp<std::size_t>(cut - members.begin(), 1, members.size() - 1);
    worst = ColorBox(members.first(low));
    boxes.emplace_back(members.subspan(low));
  }
  for (const ColorBox& box : boxes) {
    // A colour that outweighs the rest of its box, such as a background, stays exact.
    const WeightedColor& commonest = *std::ranges::max_element(box.members, {}, &WeightedColor::weight);
    double weight = 0;
    for (const WeightedColor& member : box.members) weight += member.weight;
    const glm::u8vec3 color((2 * commonest.weight > weight ? commonest.color : box.mean) + 0.5);
    colors_.push_back({color.r, color.g, color.b, 255});
  }
}

std::uint8_t Palette::indexOf(Rgba color) {
  assert(!colors_.empty());
  Cell& cell = cellOf(color);
  if (cell.nearest < 0) {
    const glm::dvec3 wanted = cell.count > 0 ? meanOf(cell.sums, cell.count) : glm::dvec3(color.r, color.g, color.b);
    const auto squaredDistance = [&](Rgba other) {
      const glm::dvec3 offset = glm::dvec3(other.r, other.g, other.b) - wanted;
      return glm::dot(offset, offset);
    };
    cell.nearest = static_cast<int>(std::ranges::min_element(colors_, {}, squaredDistance) - colors_.begin());
  }
  return static_cast<std::uint8_t>(cell.nearest);
}

}  // namespace brickshot
