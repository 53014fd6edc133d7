#include "ldraw/steps.hpp"

#include <algorithm>
#include <cassert>
#include <limits>

namespace brickshot::ldraw {
namespace {

/// The rotation nearest to a pose, whose figures are rounded and may hold a scale.
dmat3 asRotation(const dmat3& pose) {
  const dvec3 x = unitOrZero(pose[0]);
  const dvec3 z = unitOrZero(glm::cross(x, pose[1]));
  return {x, glm::cross(z, x), z};
}

std::uint32_t hiddenFromStep(const File& file, const Command& command) {
  return command.type == LineType::Reference ? file.references[command.indices[0]].hiddenFromStep : 0;
}

/// A file's events, played up to the end of a step. Its time is linear in the commands and events.
class Playback {
 public:
  Playback(const File& file, std::uint32_t step) : file_(file), step_(step), applied_(file.modifications.size(), true) {
    std::uint32_t closed = 0;
    for (const Event& event : file.events) {
      drawUpTo(event.position);
      if (event.kind == Event::Kind::Step && ++closed == step) return;
      play(event);
    }
    drawUpTo(static_cast<std::uint32_t>(file.commands.size()));
  }

  [[nodiscard]] std::vector<bool> shown(const ModificationStates& fromAbove) const {
    std::vector<bool> result(file_.commands.size());
    // By group: how many commands came before its last removal from this drawing.
    std::vector<std::uint32_t> removedBefore(file_.groupCount);
    for (std::size_t at = drawing_; at != 0; at = runs_[at].earlier) {
      const Run& run = runs_[at];
      if (run.removedGroup) removedBefore[*run.removedGroup] = std::max(removedBefore[*run.removedGroup], run.end);
      for (std::uint32_t index = run.begin; index < run.end; ++index) {
        const std::uint32_t hiddenFrom = hiddenFromStep(file_, file_.commands[index]);
        result[index] = hiddenFrom == 0 || step_ < hiddenFrom;
      }
    }
    if (!file_.groupRanges.empty() || !file_.modifications.empty()) hideRanges(result, removedBefore, fromAbove);
    return result;
  }

 private:
  /// A drawing is a chain of runs, so that storing one copies nothing. Each adds commands or removes a group.
  struct Run {
    std::size_t earlier = 0;
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::optional<std::uint32_t> removedGroup;
  };

  void append(std::uint32_t end, std::optional<std::uint32_t> removedGroup) {
    runs_.push_back({drawing_, position_, end, removedGroup});
    drawing_ = runs_.size() - 1;
    position_ = end;
  }

  void drawUpTo(std::uint32_t end) {
    assert(position_ <= end && end <= file_.commands.size());
    if (end != position_) append(end, std::nullopt);
  }

  void play(const Event& event) {
    using enum Event::Kind;
    if (event.kind == Clear) drawing_ = 0;
    if (event.kind == Store) buffers_[event.buffer] = drawing_;
    if (event.kind == Retrieve) drawing_ = buffers_[event.buffer];
    if (event.kind == RemoveGroup) append(position_, event.subject);
    if (event.kind == Apply || event.kind == Revert) applied_[event.subject] = event.kind == Apply;
  }

  void hideRanges(std::vector<bool>& shown, const std::vector<std::uint32_t>& removedBefore,
                  const ModificationStates& fromAbove) const {
    // Ranges nest, so each is noted once at its start and not at all its commands.
    std::vector<std::uint32_t> hiddenUpTo(shown.size() + 1);
    const auto hide = [&hiddenUpTo](std::uint32_t begin, std::uint32_t end) {
      hiddenUpTo[begin] = std::max(hiddenUpTo[begin], end);
    };
    for (const GroupRange& range : file_.groupRanges)
      hide(range.begin, std::min(range.end, removedBefore[range.group]));
    for (std::size_t index = 0; index < applied_.size(); ++index) {
      const Modification& modification = file_.modifications[index];
      const auto above = fromAbove.find(modification.key);
      if (above != fromAbove.end() ? above->second : applied_[index]) {
        hide(modification.middle, modification.end);
      } else {
        hide(modification.begin, modification.middle);
      }
    }
    std::uint32_t end = 0;
    for (std::size_t index = 0; index < shown.size(); ++index) {
      end = std::max(end, hiddenUpTo[index]);
      if (index < end) shown[index] = false;
    }
  }

  const File& file_;
  std::uint32_t step_;
  /// Run 0 is the empty drawing.
  std::vector<Run> runs_{1};
  /// By letter.
  std::array<std::size_t, Event::kBuffers> buffers_{};
  std::size_t drawing_ = 0;
  std::uint32_t position_ = 0;
  /// By modification.
  std::vector<bool> applied_;
};

}  // namespace

bool hidesAnything(const File& file) {
  return !file.events.empty() || !file.modifications.empty() || file.hasHiddenCommands;
}

std::uint32_t stepCount(const File& file) {
  std::uint32_t closed = 0;
  std::size_t closedCommands = 0;
  bool changedSince = false;
  for (const Event& event : file.events) {
    if (event.kind == Event::Kind::Step) {
      ++closed;
      closedCommands = event.position;
    }
    if (event.kind != Event::Kind::Store) changedSince = event.kind != Event::Kind::Step;
  }
  return std::max(1U, closed + (changedSince || closedCommands < file.commands.size() ? 1 : 0));
}

std::uint32_t firstCommandOfStep(const File& file, std::uint32_t step) {
  std::uint32_t current = 1;
  for (const Event& event : file.events) {
    if (event.kind == Event::Kind::Step && ++current == step) return event.position;
  }
  return 0;
}

std::vector<bool> shownAtStep(const File& file, std::uint32_t step) {
  return Playback(file, step).shown({});
}

std::vector<bool> shownWhenReferenced(const File& file, const ModificationStates& fromAbove) {
  std::vector<bool> shown = Playback(file, std::numeric_limits<std::uint32_t>::max()).shown(fromAbove);
  for (std::size_t index = 0; index < shown.size(); ++index) {
    if (file.commands[index].ghost) shown[index] = false;
  }
  return shown;
}

std::vector<bool> visibilityBreaks(const File& file) {
  std::vector<bool> breaks(file.commands.size() + 1);
  for (const Event& event : file.events) breaks[event.position] = true;
  for (const GroupRange& range : file.groupRanges) breaks[range.begin] = breaks[range.end] = true;
  for (const Modification& modification : file.modifications)
    breaks[modification.begin] = breaks[modification.middle] = breaks[modification.end] = true;
  for (std::size_t index = 0; index < file.commands.size(); ++index) {
    if (hiddenFromStep(file, file.commands[index]) != 0) breaks[index] = breaks[index + 1] = true;
  }
  breaks.pop_back();
  return breaks;
}

dmat3 viewAfter(const StepRotation& rotation, const dmat3& current, const dmat3& unturned) {
  using enum StepRotation::Kind;
  if (rotation.kind == End) return unturned;
  const dvec3& angles = rotation.degrees;
  const dmat3 turn = rotationAbout(0, angles.x) * rotationAbout(1, angles.y) * rotationAbout(2, angles.z);
  if (rotation.kind == Absolute) return turn;
  return (rotation.kind == Additive ? current : unturned) * turn;
}

dmat3 viewFromFile(const File& file, std::uint32_t step, const dmat3& usual) {
  const dmat3 unturned = file.previewPose ? usual * asRotation(*file.previewPose) : usual;
  dmat3 view = unturned;
  for (const StepRotation& rotation : file.rotations) {
    if (rotation.step > step) break;
    view = viewAfter(rotation, view, unturned);
  }
  return view;
}

}  // namespace brickshot::ldraw
