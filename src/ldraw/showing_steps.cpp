#include "ldraw/showing_steps.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "ldraw/steps.hpp"

namespace brickshot::ldraw {
namespace {

/// For each command, whether a group or a build modification holds it.
std::vector<bool> removableCommands(const File& file) {
  std::vector<std::uint32_t> heldUpTo(file.commands.size() + 1);
  const auto hold = [&heldUpTo](const auto& range) {
    heldUpTo[range.begin] = std::max(heldUpTo[range.begin], range.end);
  };
  std::ranges::for_each(file.groupRanges, hold);
  std::ranges::for_each(file.modifications, hold);
  std::vector<bool> removable(file.commands.size());
  for (std::uint32_t index = 0, end = 0; index < removable.size(); ++index) {
    end = std::max(end, heldUpTo[index]);
    removable[index] = index < end;
  }
  return removable;
}

bool showsAny(const File& file, std::uint32_t step, const std::vector<bool>& marked) {
  const std::vector<bool> shown = shownAtStep(file, step);
  for (std::size_t index = 0; index < shown.size(); ++index) {
    if (shown[index] && marked[index]) return true;
  }
  return false;
}

}  // namespace

std::vector<int> stepsShowingAny(const File& file, const std::vector<bool>& marked) {
  // The steps before which a drawing is sure to show a marked command, and before which it may.
  struct Drawing {
    std::uint32_t surelyBefore = 0;
    std::uint32_t perhapsBefore = 0;
  };
  const std::vector<bool> removable = removableCommands(file);
  std::array<Drawing, Event::kBuffers> buffers{};
  Drawing drawing;
  std::size_t position = 0;
  const auto drawUpTo = [&](std::size_t end) {
    for (; position < end; ++position) {
      if (!marked[position]) continue;
      const Command& command = file.commands[position];
      const std::uint32_t hiddenFrom =
          command.type == LineType::Reference ? file.references[command.indices[0]].hiddenFromStep : 0;
      std::uint32_t& before = removable[position] ? drawing.perhapsBefore : drawing.surelyBefore;
      before = std::max(before, hiddenFrom == 0 ? std::numeric_limits<std::uint32_t>::max() : hiddenFrom);
    }
  };
  std::vector<int> steps;
  std::uint32_t step = 0;
  const auto closeStep = [&] {
    ++step;
    if (step < drawing.surelyBefore || (step < drawing.perhapsBefore && showsAny(file, step, marked)))
      steps.push_back(static_cast<int>(step));
  };
  for (const Event& event : file.events) {
    drawUpTo(event.position);
    if (event.kind == Event::Kind::Step) closeStep();
    if (event.kind == Event::Kind::Clear) drawing = {};
    if (event.kind == Event::Kind::Store) buffers[event.buffer] = drawing;
    if (event.kind == Event::Kind::Retrieve) drawing = buffers[event.buffer];
  }
  drawUpTo(file.commands.size());
  if (step < stepCount(file)) closeStep();
  return steps;
}

}  // namespace brickshot::ldraw
