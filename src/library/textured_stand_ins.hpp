#pragma once

#include "library/source.hpp"
#include "support/once_map.hpp"

namespace brickshot::library {

/// Studio's own library has versions of some parts with texture coordinates, such as "973tex.dat". The base part has
/// their shape, and stands in for them. Thread-safe.
class TexturedStandIns {
 public:
  /// Nothing for any other key.
  static std::optional<std::string> baseKeyOf(const std::string& key);
  /// The base part, moved to where Studio's version has its origin.
  const Source* standInFor(const std::string& baseKey, const Source& base);

 private:
  OnceMap<std::string, OpenedFile> moved_;
};

}  // namespace brickshot::library
