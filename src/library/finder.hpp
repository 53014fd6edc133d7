#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "library/library_sources.hpp"
#include "library/nearby_sources.hpp"
#include "library/studio_sources.hpp"
#include "library/supplied_sources.hpp"
#include "library/textured_stand_ins.hpp"

namespace brickshot::library {

/// The order in which one model's names are looked up: in the MPD's blocks, in its Studio archive, among the supplied
/// files, beside the file, and in the library. For a name in a library file, the library comes before the supplied
/// files. Each file is read once. The functions that find are thread-safe.
class Finder {
 public:
  Finder(const PartsLibrary& library, const Limits& limits, bool showHidden = false)
      : library_(library), rules_{limits, showHidden}, folders_(library.folders()) {}

  /// For an encrypted Studio archive, before it is opened.
  void setPassword(std::string password) { password_ = std::move(password); }
  /// See LoadOptions::readFile.
  void supplyFrom(SuppliedSources::Supplier supplier) { supplied_.supplyFrom(std::move(supplier)); }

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
  [[nodiscard]] const std::vector<std::string>& ownFiles() const { return nearby_.paths(); }

 private:
  const Source* findExactly(const Place* from, const std::string& key);
  const Source* amongFinePrimitives(const Place* from, const std::string& key);
  const Source* findTwin(const Place* from, const TwinNames& names);
  [[nodiscard]] std::optional<ImageSource> findImageExactly(const Place* from, const std::string& key);
  const Source* inBlocks(const Place* place, const std::string& key);
  const Source* inBlocksLoosely(const Place* place, const std::string& key);
  [[nodiscard]] ldraw::File parseBlock(const Place& place, const ldraw::Document::Block& block) const;

  const PartsLibrary& library_;
  OwnFileRules rules_;
  Folders folders_;
  std::string password_;
  /// Null for a library part.
  const Place* model_ = nullptr;
  OnceMap<const ldraw::Document::Block*, Source> blocks_;
  SuppliedSources supplied_{rules_};
  NearbySources nearby_{library_, rules_, folders_};
  LibrarySources inLibrary_{library_, rules_.limits, folders_};
  TexturedStandIns standIns_;
  /// Null unless the model is a Studio archive.
  std::unique_ptr<StudioSources> studio_;
};

}  // namespace brickshot::library
