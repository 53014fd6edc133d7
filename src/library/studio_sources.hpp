#pragma once

#include "library/library_sources.hpp"
#include "library/studio_archive.hpp"
#include "library/studio_twins.hpp"

namespace brickshot::library {

/// The files in a Studio archive, and the choice between its parts and the library's. Thread-safe once it is paired.
class StudioSources {
 public:
  /// The references must outlive it. Throws as StudioArchive does.
  StudioSources(std::string bytes, const std::string& label, const std::string& password, OwnFileRules& rules,
                LibrarySources& library);

  [[nodiscard]] std::string model() const { return archive_.model(); }
  /// Reads model2.ldr, if there is one. `model` must outlive this.
  void pairWith(const ldraw::Document& model, const ColorTable& colors);
  /// Null unless the archive has a model2.ldr.
  [[nodiscard]] const StudioTwins* twins() const { return twins_.get(); }
  [[nodiscard]] bool isPlaceOfTwins(const Place* place) const { return place == &twinsPlace_; }

  /// Under CustomParts/.
  const Source* findCustomFile(const std::string& key);
  [[nodiscard]] std::optional<ImageSource> findImage(const std::string& key) const;
  /// Among the blocks of model2.ldr.
  const Source* findPart(const std::string& key);
  /// The library's version of a part, or Studio's. Null if model2.ldr lacks it.
  const Source* chooseTwin(const Place* from, const TwinNames& names);

 private:
  const Source* compareTwins(const TwinNames& names);
  bool mayComeFromLibrary(const std::string& key);
  const Source* libraryPrimitive(const std::string& key);

  OwnFileRules& rules_;
  LibrarySources& library_;
  std::string label_;
  StudioArchive archive_;
  std::unique_ptr<StudioTwins> twins_;
  Place twinsPlace_;
  OnceMap<const ZipEntry*, OpenedFile> customFiles_;
  OnceMap<const ldraw::Document::Block*, Source> parts_;
  OnceMap<std::string, const Source*> choices_;
};

}  // namespace brickshot::library
