#include "apps/guard/inputs.hpp"

#include <algorithm>

#include "apps/guard/kinds.hpp"
#include "brickshot/model.hpp"
#include "brickshot/model_files.hpp"
#include "support/paths.hpp"
#include "support/strings.hpp"

namespace brickshot::guard {

void Inputs::addFile(const std::filesystem::path& path) {
  const auto facts = factsOf(path == "-" ? "/dev/stdin" : path);
  const std::lock_guard lock(mutex_);
  if (facts) files_.insert(facts->id);
}

void Inputs::addGolden(const std::filesystem::path& path) {
  const auto facts = factsOf(path == "-" ? "/dev/stdin" : path);
  const std::lock_guard lock(mutex_);
  if (facts) goldens_.insert(facts->id);
}

void Inputs::addLibrary(std::span<const std::filesystem::path> roots, const std::filesystem::path& colorTable) {
  addFile(colorTable);
  for (const std::filesystem::path& root : roots) {
    if (isFolder(root)) {
      const std::lock_guard lock(mutex_);
      libraries_.try_emplace(root, root);
    } else {
      addFile(root);
    }
  }
}

void Inputs::addModels(const Library& library, std::vector<std::string> names, const LoadOptions& options) {
  const auto loading = std::make_shared<const Loading>(Loading{library, options});
  const std::lock_guard lock(mutex_);
  modelsAdded_ += names.size();
  for (std::string& name : names) {
    const auto facts = factsOf(name == "-" ? "/dev/stdin" : name);
    if (facts && !facts->isFolder) files_.insert(facts->id);
    (facts && facts->isRegular ? unscannedFiles_ : unscannedInLibrary_).push_back({loading, std::move(name)});
  }
}

void Inputs::addModel(const Library& library, const std::string& name, const LoadOptions& options, const Model& model) {
  if (name == "-") addFile(name);
  addModelFiles(model.files());
  const std::lock_guard lock(mutex_);
  ++modelsAdded_;
  unscannedInLibrary_.push_back({std::make_shared<const Loading>(Loading{library, options}), name});
}

void Inputs::addModelFiles(std::span<const std::string> paths) {
  for (const std::filesystem::path path : paths) {
    addFile(path);
    if (isModelName(path)) continue;
    const std::filesystem::path folder = placeOf(path.has_parent_path() ? path.parent_path() : ".");
    const std::lock_guard lock(mutex_);
    textures_.try_emplace(folder / toLower(path.filename().native()), path);
  }
}

bool Inputs::holds(const std::filesystem::path& place, const FileFacts& facts, bool isForeign) {
  if (facts.isRegular) scan(unscannedFiles_);
  std::vector<LibraryFiles*> libraries;
  {
    const std::lock_guard lock(mutex_);
    if (files_.contains(facts.id)) return true;
    for (auto& [root, library] : libraries_) libraries.push_back(&library);
  }
  const auto isTexture = [this](const std::filesystem::path& path) { return isNamedAsTexture(path); };
  const auto holdsIt = [&](LibraryFiles* library) {
    return library->holds(place, facts, isForeign) ||
           std::ranges::any_of(library->pathsWithin(place, facts), isTexture);
  };
  return facts.isRegular && std::ranges::any_of(libraries, holdsIt);
}

bool Inputs::holdsGolden(FileId id) {
  const std::lock_guard lock(mutex_);
  return goldens_.contains(id);
}

std::size_t Inputs::revision() {
  const std::lock_guard lock(mutex_);
  return files_.size() + goldens_.size() + libraries_.size() + modelsAdded_;
}

std::filesystem::path Inputs::hiddenBy(const std::filesystem::path& place) {
  const std::lock_guard lock(mutex_);
  if (textures_.empty()) return {};
  const auto found = textures_.find(place.parent_path() / toLower(place.filename().native()));
  return found != textures_.end() ? found->second : std::filesystem::path();
}

void Inputs::scan(std::vector<Unscanned>& queue) {
  std::unique_lock lock(mutex_);
  while (true) {
    scanned_.wait(lock, [&] { return scanning_ == 0 || !queue.empty(); });
    if (queue.empty()) return;
    const Unscanned model = std::move(queue.back());
    queue.pop_back();
    ++scanning_;
    lock.unlock();
    ModelFiles found;
    std::exception_ptr failure;
    try {
      found = filesOfModel(model.loading->library, model.name, model.loading->options);
      addModelFiles(found.paths);
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    --scanning_;
    scanned_.notify_all();
    if (failure) {
      // Nothing may be replaced while this model's files are unknown.
      queue.push_back(model);
      std::rethrow_exception(failure);
    }
    for (const std::string& name : found.libraryTextures) textureNames_.emplace(toLower(lastSegment(name)));
  }
}

/// A texture may also lie outside the library's folders of textures.
bool Inputs::isNamedAsTexture(const std::filesystem::path& place) {
  scan(unscannedInLibrary_);
  const std::lock_guard lock(mutex_);
  return textureNames_.contains(toLower(place.filename().native()));
}

}  // namespace brickshot::guard
