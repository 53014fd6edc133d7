#pragma once

#include <map>
#include <optional>
#include <string>

#include "brickshot/limits.hpp"
#include "library/zip_archive.hpp"

namespace brickshot::ldraw {

/// A BrickLink Studio .io file. Thread-safe.
class StudioArchive {
 public:
  /// Throws Error if it is damaged, encrypted, holds no model, or unpacks to more than the limit.
  StudioArchive(std::string bytes, const std::string& label, const Limits& limits, Budget& budget);

  [[nodiscard]] std::string model() const;
  /// Studio's copy of the model with every part embedded, which is the only source of its own parts.
  [[nodiscard]] std::optional<std::string> modelWithParts() const;
  /// A file under CustomParts/, by the key that a reference would use; or null.
  [[nodiscard]] const ZipArchive::Entry* customFile(const std::string& key) const;
  [[nodiscard]] std::string read(const ZipArchive::Entry& entry) const;

 private:
  void addCustomFile(std::string_view path, const ZipArchive::Entry& entry);
  void checkRoomFor(const ZipArchive::Entry& entry) const;

  ZipArchive zip_;
  Limits limits_;
  /// The bytes in the model and the custom files.
  std::uint64_t unpacked_ = 0;
  std::string top_;
  std::map<std::string, const ZipArchive::Entry*> customFiles_;
};

}  // namespace brickshot::ldraw
