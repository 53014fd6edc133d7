#include "ldraw/steps.hpp"

#include <algorithm>
#include <limits>

#include "ldraw/playback.hpp"

namespace brickshot::ldraw {
namespace {

/// The rotation nearest to a pose, whose figures are rounded and may hold a scale.
dmat3 asRotation(const dmat3& pose) {
  const dvec3 x = unitOrZero(pose[0]);
  const dvec3 z = unitOrZero(glm::cross(x, pose[1]));
  return {x, glm::cross(z, x), z};
}

std::vector<bool> shownByCommand(const File& file, std::uint32_t step, const ModificationStates& fromAbove) {
  Playback playback(file, fromAbove);
  playback.seek(step);
  std::vector<bool> shown(file.commands.size());
  for (const CommandRange& range : playback.shown())
    std::fill(shown.begin() + range.begin, shown.begin() + range.end, true);
  return shown;
}

}  // namespace

bool hidesAnything(const File& file) {
  return !file.events.empty() || !file.modifications.empty() || file.hasHiddenCommands;
}

std::uint32_t stepCount(const File& file) {
  const auto last = std::find_if(file.events.rbegin(), file.events.rend(),
                                 [](const Event& event) { return event.kind != Event::Kind::Store; });
  const bool isClosed =
      last != file.events.rend() && last->kind == Event::Kind::Step && last->position == file.commands.size();
  return file.closedSteps + (isClosed ? 0 : 1);
}

std::uint32_t firstCommandOfStep(const File& file, std::uint32_t step) {
  std::uint32_t current = 1;
  for (const Event& event : file.events) {
    if (event.kind == Event::Kind::Step && ++current == step) return event.position;
  }
  return 0;
}

std::vector<bool> shownAtStep(const File& file, std::uint32_t step) {
  return shownByCommand(file, step, {});
}

std::vector<int> stepsShowingAny(const File& file, const std::vector<bool>& marked) {
  Playback playback(file);
  playback.keepOnly(marked);
  std::vector<int> steps;
  for (std::uint32_t step = 1, last = stepCount(file); step <= last; ++step) {
    playback.seek(step);
    if (playback.showsAny()) steps.push_back(static_cast<int>(step));
  }
  return steps;
}

bool showsAllWhenReferenced(const File& file) {
  const auto isStep = [](const Event& event) { return event.kind == Event::Kind::Step; };
  return file.modifications.empty() && !file.hasHiddenCommands && std::ranges::all_of(file.events, isStep);
}

std::vector<bool> shownWhenReferenced(const File& file, const ModificationStates& fromAbove) {
  if (showsAllWhenReferenced(file)) return {};
  std::vector<bool> shown = shownByCommand(file, std::numeric_limits<std::uint32_t>::max(), fromAbove);
  for (std::size_t index = 0; file.hasHiddenCommands && index < shown.size(); ++index) {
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
  for (std::size_t index = 0; index < file.references.size(); ++index) {
    const std::uint32_t command = file.referenceCommands[index];
    if (file.references[index].hiddenFromStep != 0) breaks[command] = breaks[command + 1] = true;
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
