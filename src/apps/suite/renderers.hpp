#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "apps/suite/command_template.hpp"
#include "brickshot/library.hpp"

namespace brickshot::suite {

struct Attempt {
  /// Why the scene fails, in one line; empty if it was drawn.
  std::string fault = {};
  /// What the renderer said.
  std::string log = {};
};

/// Draws a job into a PNG file, whose folder exists. It is called from several threads at once.
/// It throws only what should end the whole suite.
using Renderer = std::function<Attempt(const ManifestJob& job, const std::filesystem::path& output)>;

struct Patience {
  /// For one scene.
  double seconds = 60;
  /// Ends the whole suite with an Error of kind Cancelled.
  std::function<bool()> cancelled = {};
};

Renderer ownRenderer(const Library& library, const Patience& patience);
/// `library` serves only to measure a scene for {camera}.
Renderer commandRenderer(const CommandTemplate& command, const Library& library, const Patience& patience);

}  // namespace brickshot::suite
