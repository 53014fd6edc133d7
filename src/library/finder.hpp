#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>

#include "ldraw/document.hpp"
#include "library/parts_library.hpp"
#include "library/studio_archive.hpp"
#include "library/studio_twins.hpp"

namespace brickshot::library {

struct Source;

/// Where the names in one file on disk are looked up first.
struct Place {
  const ldraw::Document* document = nullptr;
  /// Unset for a file that may not reach the disk.
  std::optional<std::string> folder;
  /// The document's main block, if that has been read.
  const Source* main = nullptr;
};

struct Source {
  std::shared_ptr<const ldraw::File> file;
  /// Null for a plain library file, which is the same for every model.
  const Place* place = nullptr;
};

struct ImageSource {
  /// The same for the same image, and starts with "library:" if it is the library's.
  std::string identity;
  /// Gives its bytes while the Finder lives. Throws Error.
  std::function<std::string()> read;
};

/// Finds the files of one model, and reads each once. `find` and `findImage` are thread-safe.
/// A name is looked up in the MPD's blocks, then in its Studio archive, beside the file, and in the library.
/// The library's own files prefer the library to what lies beside the model.
class Finder {
 public:
  Finder(const PartsLibrary& library, const Limits& limits, bool showHidden = false)
      : library_(library), limits_(limits), showHidden_(showHidden), folders_(library.folders()) {}

  /// For an encrypted Studio archive, before it is opened.
  void setPassword(std::string password) { password_ = std::move(password); }
  /// Has names looked up here too, just before they are looked up beside a file. See LoadOptions::readFile.
  using Supplier = std::function<std::optional<std::string>(const std::string&)>;
  void supplyFrom(Supplier supplier) { supplier_ = std::move(supplier); }

  /// Opens the model itself; only with a `path` may it reach files beside it. Throws Error.
  const Source& openModel(std::string bytes, const std::string& label, const std::optional<std::string>& path);
  /// The same for a file that the user named. "-" is standard input, which has nothing beside it.
  const Source& openFile(const std::filesystem::path& path);
  /// A library file as the user names it, with or without ".dat". Throws Error if there is none.
  const Source& openPart(std::string_view name);
  /// Null if there is no such file. Throws Error if there is one that cannot be read.
  const Source* find(const Place* from, const std::string& key);
  /// The same, among the model's own blocks only.
  const Source* findBlock(const std::string& key);
  [[nodiscard]] std::optional<ImageSource> findImage(const Place* from, const std::string& key);

  /// The model's blocks after the first that are not parts, subparts or primitives.
  [[nodiscard]] std::vector<std::string> submodelNames() const;
  /// The paths of the model and of what was found beside it, in no order.
  [[nodiscard]] const std::vector<std::string>& ownFiles() const { return ownFiles_; }

 private:
  struct Entry {
    std::mutex mutex;
    bool opened = false;
    std::exception_ptr failure;
    Source source;
    std::unique_ptr<ldraw::Document> document;
    Place place;
    /// For twin names: another entry's source.
    const Source* chosen = nullptr;
    /// What the supplier gave.
    std::optional<std::string> bytes;
  };

  /// Calls `open` for the first who asks, and gives each the same entry or the same exception.
  const Entry& openOnce(const std::string& identity, const std::function<void(Entry&)>& open);
  const Source* once(const std::string& identity, const std::function<void(Entry&)>& open);
  std::unique_ptr<ldraw::Document> ownDocument(std::string bytes, std::string label,
                                               ldraw::FileKind kind = ldraw::FileKind::Model);
  static void adopt(Entry& entry, std::unique_ptr<ldraw::Document> document, std::optional<std::string> folder);
  const Source* findExactly(const Place* from, const std::string& key);
  const Source* inBlocksLoosely(const Place* place, const std::string& key);
  const Source* inBlocks(const Place* place, const std::string& key);
  [[nodiscard]] Source parseBlock(const Place& place, const ldraw::Document::Block& block) const;
  const Source* supplied(const std::string& key);
  const std::optional<std::string>& suppliedBytes(const std::string& key);
  const Source* beside(const Place* place, const std::string& key);
  const Source* inLibrary(const std::string& key);
  std::optional<std::string> pathBeside(const Place* place, const std::string& key);
  [[nodiscard]] std::optional<std::string> folderOf(const std::string& path) const;
  [[nodiscard]] std::optional<ImageSource> findImageExactly(const Place* from, const std::string& key);

  // In finder_studio.cpp.
  void pairWithTwins(Entry& model);
  const Source* inArchive(const std::string& key);
  const Source* amongStudioParts(const std::string& key);
  const Source* findTwin(const Place* from, const TwinNames& names);
  const Source* chooseTwin(const TwinNames& names);
  bool mayComeFromLibrary(const std::string& key);
  /// The base part for a name such as "973tex.dat", a version with texture coordinates in Studio's own library.
  const Source* standInForTextured(const Place* from, const std::string& key);
  const Source* libraryPrimitive(const std::string& key);

  const PartsLibrary& library_;
  Limits limits_;
  bool showHidden_;
  Folders folders_;
  Supplier supplier_;
  /// Set once the model is opened.
  std::optional<ldraw::Budget> budget_;
  const Place* model_ = nullptr;
  std::string password_;
  std::unique_ptr<StudioArchive> archive_;
  /// Null unless the archive has a model2.ldr.
  std::unique_ptr<StudioTwins> twins_;
  Place twinsPlace_;
  std::mutex mutex_;
  std::unordered_map<std::string, Entry> entries_;
  std::vector<std::string> ownFiles_;
};

}  // namespace brickshot::library
