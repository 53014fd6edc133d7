#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "apps/common/manifest.hpp"
#include "apps/diff/criteria.hpp"
#include "apps/suite/hues.hpp"

// A suite's manifest is a batch manifest whose jobs may also have "about", "drawn", "hidden" and the criteria of diff.
namespace brickshot::suite {

struct Scene {
  /// The picture's path within the golden folder.
  std::string name;
  ManifestJob job;
  /// What the scene shows, for whoever reads that it failed.
  std::string about;
  /// If set, it judges the picture, and no golden is needed.
  std::optional<HueRule> rule;
  diff::Criteria criteria;
};

/// Each scene's own options and criteria win over those given here.
/// Throws Error, starting with "file:line: " where one line is at fault.
std::vector<Scene> readScenes(const std::filesystem::path& manifest, const PictureOptions& options,
                              const diff::Criteria& criteria);

/// Whether a shell pattern matches the scene's name, with or without ".png", or a folder that it is in.
bool matchesAny(const Scene& scene, const std::vector<std::string>& patterns);

}  // namespace brickshot::suite
