#include "ldraw/steps.hpp"

#include <algorithm>

namespace brickshot::ldraw {
namespace {

/// The rotation nearest to a pose, whose figures are rounded and may hold a scale.
dmat3 asRotation(const dmat3& pose) {
  const dvec3 x = unitOrZero(pose[0]);
  const dvec3 z = unitOrZero(glm::cross(x, pose[1]));
  return {x, glm::cross(z, x), z};
}

}  // namespace

bool hidesAnything(const File& file) {
  return !file.events.empty() ||
         std::ranges::any_of(file.commands, [](const Command& command) { return command.ghost; }) ||
         std::ranges::any_of(file.references, &Reference::hiddenFromStep);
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
  // A drawing is a chain of runs of commands, so that storing one copies nothing. Run 0 is the empty drawing.
  struct Run {
    std::size_t earlier, begin, end;
  };
  std::vector<Run> runs(1);
  std::array<std::size_t, 26> buffers{};
  std::size_t drawing = 0;
  std::size_t position = 0;
  const auto drawUpTo = [&](std::size_t end) {
    if (end == position) return;
    runs.push_back({drawing, position, end});
    drawing = runs.size() - 1;
    position = end;
  };
  std::uint32_t closed = 0;
  for (const Event& event : file.events) {
    drawUpTo(event.position);
    if (event.kind == Event::Kind::Step && ++closed == step) break;
    if (event.kind == Event::Kind::Clear) drawing = 0;
    if (event.kind == Event::Kind::Store) buffers[event.buffer] = drawing;
    if (event.kind == Event::Kind::Retrieve) drawing = buffers[event.buffer];
  }
  if (closed < step) drawUpTo(file.commands.size());

  std::vector<bool> shown(file.commands.size());
  for (; drawing != 0; drawing = runs[drawing].earlier) {
    for (std::size_t index = runs[drawing].begin; index < runs[drawing].end; ++index) {
      const Command& command = file.commands[index];
      const std::uint32_t hiddenFrom =
          command.type == LineType::Reference ? file.references[command.indices[0]].hiddenFromStep : 0;
      shown[index] = hiddenFrom == 0 || step < hiddenFrom;
    }
  }
  return shown;
}

std::vector<bool> shownWhenReferenced(const File& file) {
  std::vector<bool> shown = shownAtStep(file, std::numeric_limits<std::uint32_t>::max());
  for (std::size_t index = 0; index < shown.size(); ++index) {
    if (file.commands[index].ghost) shown[index] = false;
  }
  return shown;
}

dmat3 viewFromFile(const File& file, std::uint32_t step, const dmat3& usual) {
  const dmat3 start = file.previewPose ? usual * asRotation(*file.previewPose) : usual;
  dmat3 view = start;
  for (const StepRotation& rotation : file.rotations) {
    if (rotation.step > step) break;
    const dvec3& angles = rotation.degrees;
    const dmat3 turn = rotationAbout(0, angles.x) * rotationAbout(1, angles.y) * rotationAbout(2, angles.z);
    switch (rotation.kind) {
      case StepRotation::Kind::Relative:
        view = start * turn;
        break;
      case StepRotation::Kind::Absolute:
        view = turn;
        break;
      case StepRotation::Kind::Additive:
        view = view * turn;
        break;
      case StepRotation::Kind::End:
        view = start;
        break;
    }
  }
  return view;
}

}  // namespace brickshot::ldraw
