#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <set>
#include <vector>

#include "apps/guard/identity.hpp"

namespace brickshot::guard {

/// The models, colour tables and textures of one library folder. Its other files, such as thumbnails beside the parts,
/// are not among them. Thread-safe.
class LibraryFiles {
 public:
  /// Looks at nothing until it is asked.
  explicit LibraryFiles(std::filesystem::path root) : root_(std::move(root)) {}

  /// The paths, anywhere within the library, of the file at this place, as placeOf gives it.
  std::vector<std::filesystem::path> pathsWithin(const std::filesystem::path& place, const FileFacts& facts);
  /// Finding a texture is quick. With `anyFile`, or for a file with several names, all the parts are listed once.
  bool holds(const std::filesystem::path& place, const FileFacts& facts, bool anyFile);

 private:
  struct Survey {
    std::set<FileId> folders;
    std::set<FileId> textureFolders;
    /// In a quick survey, only those that links lead to.
    std::set<FileId> files;
    /// In a full survey, the other files that have several names.
    std::multimap<FileId, std::filesystem::path> others;
    bool isFull = false;

    void addTop(const std::filesystem::path& folder);
    void addShelf(const std::filesystem::path& folder);
    void addOther(const std::filesystem::path& path);
    void addTextures(const std::filesystem::path& folder);
  };
  const Survey& quickSurvey();
  const Survey& fullSurvey();

  std::filesystem::path root_;
  std::once_flag quickOnce_;
  std::once_flag fullOnce_;
  Survey quick_;
  Survey full_;
};

}  // namespace brickshot::guard
