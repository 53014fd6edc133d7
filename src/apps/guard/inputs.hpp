#pragma once

#include <condition_variable>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "apps/guard/identity.hpp"
#include "apps/guard/library_files.hpp"
#include "brickshot/model.hpp"

namespace brickshot::guard {

/// Everything that a run reads. What takes time to find out waits until an output would replace a file, so a run that
/// writes only new files opens no model twice. Thread-safe.
class Inputs {
 public:
  /// A file or a folder, but not what the folder holds. It may be empty or absent, and "-" is standard input.
  void addFile(const std::filesystem::path& path);
  /// An expected image, which only --update may replace.
  void addGolden(const std::filesystem::path& path);
  /// Folders and zip files.
  void addLibrary(std::span<const std::filesystem::path> roots, const std::filesystem::path& colorTable);
  /// Files or parts, as Model::open takes them, with all that they refer to. They need never be loaded.
  void addModels(const Library& library, std::vector<std::string> names, const LoadOptions& options);
  /// The same for one that has been loaded, which is quicker.
  void addModel(const Library& library, const std::string& name, const LoadOptions& options, const Model& model);
  /// The files that a model was read from.
  void addModelFiles(std::span<const std::string> paths);

  /// Whether the file at this place, as placeOf gives it, is one of them. Goldens do not count.
  /// `isForeign` says that it is not of the kind being written, and so might be any of a library's files.
  bool holds(const std::filesystem::path& place, const FileFacts& facts, bool isForeign);
  bool holdsGolden(FileId id);
  /// Changes whenever there are more of them.
  std::size_t revision();
  /// The model's file that a new one at this place would be taken for, as LDraw ignores letter case; else empty.
  std::filesystem::path hiddenBy(const std::filesystem::path& place);

 private:
  struct Loading {
    Library library;
    LoadOptions options;
  };
  struct Unscanned {
    std::shared_ptr<const Loading> loading;
    std::string name;
  };

  /// Returns once the queue is empty and no other thread is at work on it.
  void scan(std::vector<Unscanned>& queue);
  bool isNamedAsTexture(const std::filesystem::path& place);

  std::mutex mutex_;
  std::set<FileId> files_;
  std::set<FileId> goldens_;
  std::map<std::filesystem::path, LibraryFiles> libraries_;
  /// The pictures among the models' files, by their places in lower case.
  std::map<std::string, std::filesystem::path> textures_;
  /// The file names, in lower case, of the textures that scanned models take from the library.
  std::set<std::string> textureNames_;
  std::vector<Unscanned> unscannedFiles_;
  /// Parts and loaded models. All that is unknown of them is what they take from the library.
  std::vector<Unscanned> unscannedInLibrary_;
  std::size_t modelsAdded_ = 0;
  int scanning_ = 0;
  std::condition_variable scanned_;
};

}  // namespace brickshot::guard
