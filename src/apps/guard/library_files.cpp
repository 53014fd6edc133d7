#include "apps/guard/library_files.hpp"

#include "apps/guard/kinds.hpp"
#include "support/strings.hpp"

namespace brickshot::guard {
namespace {

namespace fs = std::filesystem;

template <typename Visit>
void forEachEntry(const fs::path& folder, Visit visit) {
  std::error_code failure;
  for (fs::directory_iterator entry(folder, failure), end; !failure && entry != end; entry.increment(failure)) {
    visit(*entry, toLower(entry->path().filename().native()));
  }
}

/// False if it is no folder or is there already, which ends a cycle of links.
bool addFolder(std::set<FileId>& folders, const fs::path& path) {
  const auto facts = factsOf(path);
  return facts && facts->isFolder && folders.insert(facts->id).second;
}

void addFile(std::set<FileId>& files, const fs::path& path) {
  if (const auto facts = factsOf(path)) files.insert(facts->id);
}

bool liesBelow(const fs::path& place, const std::set<FileId>& folders) {
  if (folders.empty()) return false;
  for (fs::path folder = place; folder.has_relative_path();) {
    folder = folder.parent_path();
    const auto facts = factsOf(folder);
    if (facts && folders.contains(facts->id)) return true;
  }
  return false;
}

}  // namespace

std::vector<fs::path> LibraryFiles::pathsWithin(const fs::path& place, const FileFacts& facts) {
  std::vector<fs::path> paths;
  if (liesBelow(place, quickSurvey().folders)) paths.push_back(place);
  if (!facts.hasOtherNames) return paths;
  for (auto [other, end] = fullSurvey().others.equal_range(facts.id); other != end; ++other)
    paths.push_back(other->second);
  return paths;
}

bool LibraryFiles::holds(const fs::path& place, const FileFacts& facts, bool anyFile) {
  const Survey& survey = anyFile || facts.hasOtherNames ? fullSurvey() : quickSurvey();
  if (survey.files.contains(facts.id)) return true;
  return (isModelName(place) && liesBelow(place, survey.folders)) || liesBelow(place, survey.textureFolders);
}

const LibraryFiles::Survey& LibraryFiles::quickSurvey() {
  std::call_once(quickOnce_, [this] { quick_.addTop(root_); });
  return quick_;
}

const LibraryFiles::Survey& LibraryFiles::fullSurvey() {
  std::call_once(fullOnce_, [this] {
    full_.isFull = true;
    full_.addTop(root_);
  });
  return full_;
}

void LibraryFiles::Survey::addTop(const fs::path& folder) {
  if (!addFolder(folders, folder)) return;
  forEachEntry(folder, [this](const fs::path& path, const std::string& name) {
    if (name == "ldraw" || name == "unofficial") addTop(path);
    if (name == "p" || name == "parts" || name == "models") addShelf(path);
    if (name == "textures") addTextures(path);
    if (isFull && isModelName(path)) addFile(files, path);
    if (isFull && !isModelName(path)) addOther(path);
  });
}

void LibraryFiles::Survey::addShelf(const fs::path& folder) {
  if (!addFolder(folders, folder)) return;
  if (!isFull) {
    for (const char* spelling : {"textures", "Textures", "TEXTURES"}) addTextures(folder / spelling);
    return;
  }
  forEachEntry(folder, [this](const fs::path& path, const std::string& name) {
    if (name == "textures") {
      addTextures(path);
    } else if (isModelName(path)) {
      addFile(files, path);
    } else {
      addShelf(path);
      addOther(path);
    }
  });
}

void LibraryFiles::Survey::addOther(const fs::path& path) {
  const auto facts = factsOf(path);
  if (facts && facts->isRegular && facts->hasOtherNames) others.emplace(facts->id, path);
}

void LibraryFiles::Survey::addTextures(const fs::path& folder) {
  if (!addFolder(textureFolders, folder)) return;
  forEachEntry(folder, [this](const fs::directory_entry& entry, const std::string&) {
    std::error_code ignored;
    if (entry.is_directory(ignored)) {
      addTextures(entry.path());
    } else if (isFull || entry.is_symlink(ignored)) {
      addFile(files, entry.path());
    }
  });
}

}  // namespace brickshot::guard
