#pragma once

#include <functional>
#include <mutex>
#include <vector>

#include "library/parts_library.hpp"
#include "library/source.hpp"
#include "support/once_map.hpp"

namespace brickshot::library {

/// The model's file, and those that lie beside it on disk. Thread-safe.
class NearbySources {
 public:
  /// The arguments must outlive it.
  NearbySources(const PartsLibrary& library, OwnFileRules& rules, const Folders& folders)
      : library_(library), rules_(rules), folders_(folders) {}

  /// Enters the model under its path, so that a reference back to it is seen as a cycle. `parse` gives its main block.
  const Source& addModel(std::unique_ptr<ldraw::Document> document, const std::optional<std::string>& path,
                         const std::function<ldraw::File(const Place&)>& parse);

  /// Null if there is no such file beside the place, which may be null. Throws Error if it cannot be read.
  const Source* find(const Place* place, const std::string& key);
  [[nodiscard]] std::optional<ImageSource> findImage(const Place* place, const std::string& key);

  void notePath(const std::string& path);
  /// Those that were noted, and those of all that was found, in no order.
  [[nodiscard]] const std::vector<std::string>& paths() const { return paths_; }

 private:
  std::optional<std::string> pathBeside(const Place* place, const std::string& key);
  [[nodiscard]] std::optional<std::string> folderOf(const std::string& path) const;

  const PartsLibrary& library_;
  OwnFileRules& rules_;
  const Folders& folders_;
  /// A model without a path stands under the empty one.
  OnceMap<std::string, OpenedFile> byPath_;
  std::mutex pathsMutex_;
  std::vector<std::string> paths_;
};

}  // namespace brickshot::library
