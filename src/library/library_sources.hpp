#pragma once

#include "library/parts_library.hpp"
#include "library/source.hpp"
#include "support/once_map.hpp"

namespace brickshot::library {

/// The library's files, as one model needs them. It keeps them alive, whatever the cache forgets. Thread-safe.
class LibrarySources {
 public:
  /// The arguments must outlive it.
  LibrarySources(const PartsLibrary& library, const Limits& limits, const Folders& folders)
      : library_(library), limits_(limits), folders_(folders) {}

  /// Null if there is no such file. Throws Error if there is one that cannot be read.
  const Source* find(const std::string& key);
  [[nodiscard]] std::optional<ImageSource> findImage(const std::string& key) const;

 private:
  void open(const std::string& key, OpenedFile& opened) const;

  const PartsLibrary& library_;
  const Limits& limits_;
  const Folders& folders_;
  OnceMap<std::string, OpenedFile> byKey_;
};

}  // namespace brickshot::library
