#pragma once

#include <cstdint>
#include <vector>

#include "ldraw/file.hpp"

namespace brickshot::ldraw {

/// False if all of its commands always show.
bool hidesAnything(const File& file);

/// At least 1. A STEP at the end of the file opens no further step.
std::uint32_t stepCount(const File& file);

/// How many commands come before this step, counted from 1.
std::uint32_t firstCommandOfStep(const File& file, std::uint32_t step);

/// For each command, whether it shows at the end of this step when the file is the one being viewed.
std::vector<bool> shownAtStep(const File& file, std::uint32_t step);

/// The steps, counted from 1, at which shownAtStep shows any of the marked commands.
std::vector<int> stepsShowingAny(const File& file, const std::vector<bool>& marked);

/// True if it has no meta that could hide a command from a file that refers to it.
bool showsAllWhenReferenced(const File& file);

/// For each command, whether it shows when another file refers to this one. `fromAbove` wins over its own switches.
/// It may be empty if all do.
std::vector<bool> shownWhenReferenced(const File& file, const ModificationStates& fromAbove = {});

/// For each command, whether some step may show it apart from the command before it.
std::vector<bool> visibilityBreaks(const File& file);

/// The view that a ROTSTEP leaves, where `unturned` is the one before any.
dmat3 viewAfter(const StepRotation& rotation, const dmat3& current, const dmat3& unturned);

/// The view that the file asks for at this step, by ROTSTEP or !PREVIEW, starting from `usual`. At step 0 no ROTSTEP
/// holds, which is how a finished model stands.
dmat3 viewFromFile(const File& file, std::uint32_t step, const dmat3& usual);

}  // namespace brickshot::ldraw
