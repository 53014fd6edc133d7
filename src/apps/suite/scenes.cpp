#include "apps/suite/scenes.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <map>

#include "apps/diff/pairs.hpp"
#include "support/strings.hpp"

namespace brickshot::suite {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> sceneKeys() {
  std::vector<std::string> keys{"about", "drawn", "hidden"};
  for (const diff::Criterion& criterion : diff::allCriteria()) keys.emplace_back(criterion.name);
  return keys;
}

bool leavesFolder(const fs::path& normal) {
  return normal.is_absolute() || *normal.begin() == "..";
}

std::string pictureName(const ManifestJob& job) {
  if (job.output.empty()) {
    const fs::path name = fs::path(job.input).replace_extension(".png").lexically_normal();
    return leavesFolder(name) ? name.filename() : name;
  }
  const fs::path name = fs::path(job.output).lexically_normal();
  if (leavesFolder(name) || !diff::hasPngExtension(name.native())) {
    throw Error(
        ErrorKind::BadOption,
        fmt::format("output: expected the name of a PNG within the golden folder, not '{}'", excerpt(job.output)));
  }
  return name;
}

std::optional<HueRule> hueRuleOf(std::map<std::string, std::string> extras) {
  if (!extras.contains("drawn") && !extras.contains("hidden")) return std::nullopt;
  const HueRule rule{parseHues(extras["drawn"]), parseHues(extras["hidden"])};
  if (rule.drawn.none())
    throw Error(ErrorKind::BadOption, "\"drawn\" must name a colour, or a blank picture would pass");
  if ((rule.drawn & rule.hidden).any()) throw Error(ErrorKind::BadOption, "a colour is both \"drawn\" and \"hidden\"");
  return rule;
}

Scene makeScene(const ManifestJob& job, const fs::path& folder, const diff::Criteria& criteria) {
  Scene scene{pictureName(job), job, "", hueRuleOf(job.extras), criteria};
  if (job.extras.contains("about")) scene.about = job.extras.at("about");
  for (const diff::Criterion& criterion : diff::allCriteria()) {
    const auto given = job.extras.find(std::string(criterion.name));
    if (given != job.extras.end()) criterion.store(scene.criteria, criterion.name, given->second);
  }
  if (job.extras.contains("mask")) {
    if (!scene.criteria.maskPath.empty()) scene.criteria.maskPath = folder / scene.criteria.maskPath;
    scene.criteria.loadMask(job.options.load.limits);
  }
  return scene;
}

}  // namespace

std::vector<Scene> readScenes(const fs::path& manifest, const PictureOptions& options, const diff::Criteria& criteria) {
  std::vector<Scene> scenes;
  std::map<std::string, std::string> placeOfName;
  for (const ManifestJob& job : readManifest(manifest, options, sceneKeys())) {
    try {
      scenes.push_back(makeScene(job, manifest.parent_path(), criteria));
      const auto [taken, isNew] = placeOfName.emplace(scenes.back().name, job.where);
      if (!isNew) {
        throw Error(ErrorKind::BadOption,
                    fmt::format("{} is also the picture of {}; give one an \"output\"", taken->first, taken->second));
      }
    } catch (const Error& error) {
      throw Error(error.kind(), fmt::format("{}: {}", job.where, error.what()));
    }
  }
  if (scenes.empty()) throw Error(ErrorKind::BadInput, manifest.native() + ": the manifest has no scene");
  return scenes;
}

bool matchesAny(const Scene& scene, const std::vector<std::string>& patterns) {
  const std::string stem = fs::path(scene.name).replace_extension();
  return std::ranges::any_of(patterns, [&](std::string pattern) {
    if (pattern.ends_with('/')) pattern.pop_back();
    const auto matches = [&pattern](const std::string& name) {
      return ::fnmatch(pattern.c_str(), name.c_str(), FNM_LEADING_DIR) == 0;
    };
    return matches(scene.name) || matches(stem);
  });
}

}  // namespace brickshot::suite
