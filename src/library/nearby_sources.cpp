#include "library/nearby_sources.hpp"

#include <utility>

#include "support/files.hpp"
#include "support/strings.hpp"

namespace brickshot::library {
namespace {

/// One spelling for the ways to a file, so that its label does not depend on which was taken first.
std::string plainPath(const std::filesystem::path& path) {
  const std::filesystem::path plain = path.lexically_normal();
  std::error_code failure;
  // After a link, ".." does not lead back.
  if (path.native().find("..") == std::string::npos || std::filesystem::equivalent(path, plain, failure)) return plain;
  const std::filesystem::path resolved = std::filesystem::weakly_canonical(path, failure);
  return failure ? path : resolved;
}

/// Subparts call each other "s\name.dat", though they lie side by side in that folder.
std::optional<std::string> siblingSubpart(const std::string& folder, const std::string& key, const Folders& folders) {
  std::optional<std::string> path = folders.resolve(folder, key);
  std::error_code ignored;
  return path && toLower(std::filesystem::canonical(folder, ignored).filename().native()) == "s" ? path : std::nullopt;
}

}  // namespace

const Source& NearbySources::addModel(std::unique_ptr<ldraw::Document> document, const std::optional<std::string>& path,
                                      const std::function<ldraw::File(const Place&)>& parse) {
  const auto open = [&](OpenedFile& opened) {
    opened.hold(std::move(document), path ? folderOf(*path) : std::nullopt);
    opened.source.file = std::make_shared<ldraw::File>(parse(opened.place));
  };
  return byPath_.get(path ? plainPath(*path) : "", open).source;
}

const Source* NearbySources::find(const Place* place, const std::string& key) {
  const std::optional<std::string> path = pathBeside(place, key);
  if (!path) return nullptr;
  const auto open = [&](OpenedFile& opened) {
    if (std::optional<std::string> bytes = readRegularFile(*path, *path, rules_.limits.fileBytes))
      opened.holdAndParse(rules_.open(std::move(*bytes), *path), folderOf(*path));
  };
  return byPath_.get(*path, open).found();
}

std::optional<ImageSource> NearbySources::findImage(const Place* place, const std::string& key) {
  const std::optional<std::string> path = pathBeside(place, key);
  if (!path) return std::nullopt;
  return ImageSource{"disk:" + *path,
                     [this, path] { return readRegularFile(*path, *path, rules_.limits.fileBytes).value_or(""); }};
}

std::optional<std::string> NearbySources::pathBeside(const Place* place, const std::string& key) {
  if (place == nullptr || !place->folder) return std::nullopt;
  std::optional<std::string> path = folders_.resolve(key.starts_with('/') ? "/" : *place->folder, key);
  if (!path && key.starts_with("s/")) path = siblingSubpart(*place->folder, key.substr(2), folders_);
  if (!path) return std::nullopt;
  path = plainPath(*path);
  notePath(*path);
  return path;
}

void NearbySources::notePath(const std::string& path) {
  const std::lock_guard lock(pathsMutex_);
  paths_.push_back(path);
}

std::optional<std::string> NearbySources::folderOf(const std::string& path) const {
  std::string folder = std::filesystem::path(path).parent_path();
  if (folder.empty()) folder = ".";
  // A part that is named by its path in the library then shares the cached subparts.
  if (library_.isFirstPartsFolder(folder)) return std::nullopt;
  return folder;
}

}  // namespace brickshot::library
