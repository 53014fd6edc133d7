#include "inspection/back_faces.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "inspection/blame.hpp"
#include "inspection/sight.hpp"
#include "support/parallel.hpp"
#include "support/strings.hpp"

namespace brickshot::inspection {
namespace {

/// One hole shows the backs of many faces, which are not at fault.
constexpr std::size_t kMostOpenSurfaces = 3;
/// A face is reversed only if its back has more than this many lines of sight for each that its front has.
constexpr int kBackToFront = 4;
/// A back that has other backs in more of its directions is within a wall, and is seen through a hole.
constexpr double kMostEnclosure = 0.25;
/// After this many uses of a primitive that has at least so many polygons, only one polygon in so many is looked at.
constexpr std::uint32_t kUsesSeenWhole = 4;
constexpr std::uint64_t kLeastPolygonsToSample = 12;
constexpr std::uint32_t kSamplingStride = 3;

/// The visible backs that one line answers for.
struct Culprit {
  Solid::Source source;
  std::vector<std::uint32_t> polygons{};
  /// Their areas, weighted by how well they are seen, and the one that weighs most.
  double weight = 0;
  std::uint32_t plainest = 0;
};

/// By node and line, so that all uses of a line make one finding.
using Culprits = std::map<std::pair<std::uint32_t, std::uint32_t>, Culprit>;

class BackFaceFinder {
 public:
  BackFaceFinder(const Solid& solid, const InspectionOptions& options)
      : solid_(solid),
        count_(static_cast<std::uint32_t>(solid.soup.polygons.size())),
        sight_(solid.soup, options.gap),
        backs_(count_),
        facings_(count_) {}

  std::vector<Finding> find(bool mayBeOpen) {
    lookAtBacks();
    if (std::ranges::none_of(backs_, &Exposure::count)) return {};
    const bool seenFromBothSides = lookAtFronts();
    const bool hasNoInside = mayBeOpen && seenFromBothSides;
    if (hasNoInside) {
      facings_ = facingsByNeighbors(solid_.soup);
    } else {
      lookAroundReversed();
    }
    blamed_ = insideOutUses(solid_, facings_);
    for (const auto& [line, culprit] : blameBacks()) {
      if (hasNoInside || !isEnclosed(culprit)) {
        reportReversed(culprit);
      } else {
        for (const std::uint32_t polygon : culprit.polygons) addOpen(polygon);
      }
    }
    if (!mayBeOpen) reportOpen();
    return std::move(findings_);
  }

 private:
  template <class Body>
  void forEachJudged(const Body& body) const {
    constexpr std::uint32_t kBatch = 1024;
    parallelFor((count_ + kBatch - 1) / kBatch, count_ > 4 * kBatch, [&](std::size_t batch) {
      const auto first = static_cast<std::uint32_t>(batch * kBatch);
      for (std::uint32_t polygon = first; polygon < std::min(first + kBatch, count_); ++polygon) {
        if (solid_.judges(polygon)) body(polygon);
      }
    });
  }

  /// The thousandth stud can only be wrong as a whole, so a few of its faces tell enough.
  [[nodiscard]] bool isSampled(std::uint32_t polygon) const {
    const Solid::Use& use = solid_.uses[solid_.sourceOf(polygon).use];
    const bool isRoutine = use.repeat >= kUsesSeenWhole && use.node->file->kind == ldraw::FileKind::Primitive &&
                           use.node->tally.polygons >= kLeastPolygonsToSample;
    return !isRoutine || polygon % kSamplingStride == 0;
  }

  void lookAtBacks() {
    forEachJudged([this](std::uint32_t polygon) {
      if (isSampled(polygon) && !sight_.looksSound(polygon)) backs_[polygon] = sight_.exposureOf(polygon, Side::Back);
    });
    for (const auto& [polygon, exposure] : sight_.survey()) {
      if (backs_[polygon].count > 0 || !solid_.judges(polygon)) continue;
      const Exposure full = sight_.exposureOf(polygon, Side::Back);
      backs_[polygon] = full.count > 0 ? full : exposure;
    }
  }

  void judge(std::uint32_t polygon) {
    const int front = sight_.exposureOf(polygon, Side::Front).count;
    if (backs_[polygon].count > kBackToFront * front) {
      facings_[polygon] = Facing::Reversed;
    } else if (front > 0) {
      facings_[polygon] = Facing::Right;
    }
  }

  /// Judges the polygons whose backs show. True if the front of one shows as well.
  bool lookAtFronts() {
    forEachJudged([this](std::uint32_t polygon) {
      if (backs_[polygon].count > 0) judge(polygon);
    });
    return std::ranges::find(facings_, Facing::Right) != facings_.end();
  }

  /// Judges the rest of each subfile that holds a reversed polygon, to tell whether all of it is inside out.
  void lookAroundReversed() {
    std::vector<std::uint32_t> outermost(solid_.uses.size());
    for (std::uint32_t use = 1; use < outermost.size(); ++use)
      outermost[use] = solid_.uses[use].parent == 0 ? use : outermost[solid_.uses[use].parent];
    const auto subfileOf = [&](std::uint32_t polygon) { return outermost[solid_.sourceOf(polygon).use]; };
    std::vector<bool> inQuestion(outermost.size());
    for (std::uint32_t polygon = 0; polygon < count_; ++polygon) {
      if (facings_[polygon] == Facing::Reversed && subfileOf(polygon) != 0) inQuestion[subfileOf(polygon)] = true;
    }
    forEachJudged([&](std::uint32_t polygon) {
      if (backs_[polygon].count == 0 && inQuestion[subfileOf(polygon)] && isSampled(polygon)) judge(polygon);
    });
  }

  [[nodiscard]] Solid::Source referenceTo(std::uint32_t use) const {
    return {solid_.uses[use].parent, solid_.uses[use].reference};
  }

  [[nodiscard]] double weightOf(std::uint32_t polygon) const {
    return static_cast<double>(solid_.soup.polygons[polygon].area) * backs_[polygon].count;
  }

  void charge(Culprits& culprits, const Solid::Source& source, std::uint32_t polygon) const {
    Culprit& culprit = culprits[{solid_.uses[source.use].node->index, source.command->line}];
    if (culprit.polygons.empty() || weightOf(polygon) > weightOf(culprit.plainest)) {
      culprit.source = source;
      culprit.plainest = polygon;
    }
    culprit.polygons.push_back(polygon);
    culprit.weight += weightOf(polygon);
  }

  [[nodiscard]] bool isBlamed(std::uint32_t polygon) const {
    return facings_[polygon] == Facing::Reversed || blamed_[solid_.sourceOf(polygon).use] != 0;
  }

  /// Returns the lines that seem reversed, and takes the other backs for open surfaces.
  Culprits blameBacks() {
    Culprits reversed;
    for (std::uint32_t polygon = 0; polygon < count_; ++polygon) {
      if (backs_[polygon].count == 0) continue;
      const Solid::Source& source = solid_.sourceOf(polygon);
      if (isBlamed(polygon)) {
        charge(reversed, blamed_[source.use] != 0 ? referenceTo(blamed_[source.use]) : source, polygon);
      } else {
        addOpen(polygon);
      }
    }
    return reversed;
  }

  [[nodiscard]] bool isEnclosed(const Culprit& culprit) const {
    const auto isReversed = [this](std::uint32_t polygon) { return isBlamed(polygon); };
    return sight_.enclosure(culprit.plainest, backs_[culprit.plainest].point, isReversed) > kMostEnclosure;
  }

  /// Primitives are open by design, so the line that uses one answers for it.
  void addOpen(std::uint32_t polygon) {
    Solid::Source source = solid_.sourceOf(polygon);
    while (source.use != 0 && solid_.uses[source.use].node->file->kind == ldraw::FileKind::Primitive)
      source = referenceTo(source.use);
    charge(open_, source, polygon);
  }

  [[nodiscard]] std::string nameIn(const Solid::Source& reference) const {
    const mesh::Node& node = *solid_.uses[reference.use].node;
    return excerpt(node.file->names[node.nameOf(*reference.command)].written);
  }

  void report(Kind kind, const Culprit& culprit, std::string text) {
    const Exposure& exposure = backs_[culprit.plainest];
    findings_.push_back({kind, solid_.uses[culprit.source.use].node->file->label, culprit.source.command->line,
                         std::move(text), solid_.chainTo(culprit.source.use),
                         Spot{toArray(solid_.origin + dvec3(exposure.point)), toArray(dvec3(exposure.towardsEye)),
                              std::sqrt(solid_.soup.polygons[culprit.plainest].area)}});
  }

  void reportReversed(const Culprit& culprit) {
    const ldraw::Command& command = *culprit.source.command;
    if (command.isPolygon()) {
      report(Kind::ReversedFace, culprit, "back face visible from outside: reverse the order of its corners");
      return;
    }
    report(Kind::InsideOut, culprit,
           fmt::format("back faces visible from outside: '{}' is inside out; {} BFC INVERTNEXT before this line",
                       nameIn(culprit.source), command.invert ? "remove the" : "put"));
  }

  void reportOpen() {
    std::vector<const Culprit*> ranked;
    for (const auto& [line, culprit] : open_) ranked.push_back(&culprit);
    std::ranges::stable_sort(ranked, std::greater(), &Culprit::weight);
    for (std::size_t rank = 0; rank < std::min(ranked.size(), kMostOpenSurfaces); ++rank) {
      const Culprit& culprit = *ranked[rank];
      const std::string owner =
          culprit.source.command->isPolygon() ? "" : fmt::format(" of '{}'", nameIn(culprit.source));
      std::string text = fmt::format("back face{} visible from outside, through a hole or past an open edge", owner);
      if (rank == 0 && ranked.size() > kMostOpenSurfaces)
        text += fmt::format(" (the plainest of {} such lines)", ranked.size());
      report(Kind::OpenSurface, culprit, std::move(text));
    }
  }

  const Solid& solid_;
  std::uint32_t count_;
  Sight sight_;
  /// By polygon.
  std::vector<Exposure> backs_;
  std::vector<Facing> facings_;
  /// By use.
  std::vector<std::uint32_t> blamed_;
  Culprits open_;
  std::vector<Finding> findings_;
};

}  // namespace

std::vector<Finding> findBackFaces(const Solid& solid, bool mayBeOpen, const InspectionOptions& options) {
  if (solid.soup.polygons.empty()) return {};
  return BackFaceFinder(solid, options).find(mayBeOpen);
}

}  // namespace brickshot::inspection
