#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "brickshot/limits.hpp"
#include "ldraw/document.hpp"
#include "ldraw/zip_archive.hpp"

namespace brickshot::ldraw {

/// A BrickLink Studio .io file. Thread-safe.
class StudioArchive {
 public:
  /// Throws Error if it is damaged, encrypted, holds no model, or unpacks to more than the limit.
  StudioArchive(std::string bytes, const std::string& label, const Limits& limits);

  [[nodiscard]] std::string model() const;
  /// A file under CustomParts/, by the key that a reference would use.
  [[nodiscard]] std::optional<std::string> customFile(const std::string& key) const;
  /// Studio's copy of the model with every part embedded, which is the only source of its own parts; or null.
  [[nodiscard]] const Document* embeddedParts() const;

 private:
  ZipArchive zip_;
  std::uint64_t maxBytes_;
  std::string top_;
  std::map<std::string, const ZipArchive::Entry*> customFiles_;
  mutable std::mutex embeddedMutex_;
  mutable std::unique_ptr<Document> embedded_;
};

}  // namespace brickshot::ldraw
