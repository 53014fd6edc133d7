#include "brickshot/model_files.hpp"

#include <algorithm>
#include <unordered_set>

#include "api/state.hpp"
#include "ldraw/names.hpp"
#include "library/finder.hpp"

namespace brickshot {
namespace {

/// Visits each file that a model leads to, once.
class FileWalk {
 public:
  FileWalk(const Library& library, const std::string& fileOrPart, const LoadOptions& options)
      : finder_(detail::Access::stateOf(library)->parts, options.limits, /*showHidden=*/true) {
    finder_.setPassword(options.password);
    finder_.supplyFrom(options.readFile);
    std::error_code ignored;
    const bool isFile = std::filesystem::is_regular_file(fileOrPart, ignored);
    add([&] { return &(isFile ? finder_.openFile(fileOrPart) : finder_.openPart(fileOrPart)); });
    for (const std::string& name : finder_.submodelNames())
      add([&] { return finder_.findBlock(ldraw::nameKey(name)); });
  }

  /// Null at the end.
  const library::Source* next() {
    if (given_ == sources_.size()) return nullptr;
    const library::Source* source = sources_[given_++];
    for (const ldraw::Name& name : source->file->names) add([&] { return finder_.find(source->place, name.key); });
    return source;
  }

  [[nodiscard]] library::Finder& finder() { return finder_; }
  [[nodiscard]] bool foundAll() const { return foundAll_; }

 private:
  template <typename Find>
  void add(const Find& find) {
    try {
      const library::Source* source = find();
      if (source == nullptr) foundAll_ = false;
      if (source != nullptr && seen_.insert(source).second) sources_.push_back(source);
    } catch (const Error&) {
      foundAll_ = false;
    }
  }

  library::Finder finder_;
  std::vector<const library::Source*> sources_;
  std::unordered_set<const library::Source*> seen_;
  std::size_t given_ = 0;
  bool foundAll_ = true;
};

}  // namespace

ModelFiles filesOfModel(const Library& library, const std::string& fileOrPart, const LoadOptions& options) {
  ModelFiles files;
  FileWalk walk(library, fileOrPart, options);
  while (const library::Source* source = walk.next()) {
    for (const ldraw::TextureMap& map : source->file->textureMaps) {
      try {
        const auto image = map.image.key.empty() ? std::nullopt : walk.finder().findImage(source->place, map.image.key);
        if (image && image->identity.starts_with("library:")) files.libraryTextures.push_back(map.image.key);
      } catch (const Error&) {
        files.libraryTextures.push_back(map.image.key);
      }
    }
  }
  files.paths = walk.finder().ownFiles();
  return files;
}

bool isEmptyPlaceholder(const Library& library, const std::string& fileOrPart, const LoadOptions& options) {
  FileWalk walk(library, fileOrPart, options);
  const library::Source* source = walk.next();
  if (source == nullptr || source->file->kind != ldraw::FileKind::Part || source->file->title.empty()) return false;
  const auto isReference = [](const ldraw::Command& command) { return command.type == ldraw::LineType::Reference; };
  for (; source != nullptr; source = walk.next()) {
    if (!source->file->diagnostics.empty() || !std::ranges::all_of(source->file->commands, isReference)) return false;
  }
  return walk.foundAll();
}

}  // namespace brickshot
