#pragma once

#include <filesystem>
#include <vector>

#include "apps/diff/outcome.hpp"
#include "apps/suite/renderers.hpp"
#include "apps/suite/scenes.hpp"

namespace brickshot::suite {

/// A new temporary folder, removed with all that it holds.
class WorkFolder {
 public:
  /// Throws Error.
  WorkFolder();
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;
  ~WorkFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

struct SuiteFolders {
  /// May be empty if every scene has a rule.
  std::filesystem::path golden;
  /// Where to keep each picture, and the difference image of each change; both empty for nowhere.
  std::filesystem::path actual = {};
  std::filesystem::path difference = {};
};

/// Draws and judges the scenes in parallel. Pictures are drawn into `work`, so that one left by an earlier run cannot
/// pass for a new one, and the outcomes refer to them there.
std::vector<diff::Outcome> runScenes(const std::vector<Scene>& scenes, const Renderer& renderer,
                                     const SuiteFolders& folders, const WorkFolder& work, guard::Guard& guard);

}  // namespace brickshot::suite
