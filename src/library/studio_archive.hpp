#pragma once

#include <map>
#include <optional>
#include <string>

#include "brickshot/limits.hpp"
#include "library/zip_archive.hpp"

namespace brickshot::library {

/// A BrickLink Studio .io file. Thread-safe.
class StudioArchive {
 public:
  /// Throws Error if it is damaged, holds no model, unpacks to more than the limit, or is encrypted and the password is
  /// empty.
  StudioArchive(std::string bytes, const std::string& label, const std::string& password, const Limits& limits,
                ldraw::Budget& budget);

  /// model.ldr, with LDraw's names and colours. What the author hid is behind "0 MLCAD HIDE".
  [[nodiscard]] std::string model() const;
  /// model2.ldr: Studio's copy of the model with BrickLink's names and colours, and with every part embedded.
  [[nodiscard]] std::optional<std::string> modelWithParts() const;
  /// A file under CustomParts/, by the key that a reference would use; or null.
  [[nodiscard]] const ZipEntry* customFile(const std::string& key) const;
  [[nodiscard]] std::string read(const ZipEntry& entry) const;

 private:
  void addCustomFile(std::string_view path, const ZipEntry& entry);

  ZipArchive zip_;
  Limits limits_;
  /// By nameKey, and sorted so that the same archive always gives the same answers.
  std::map<std::string, ZipEntry> entries_;
  ZipEntry model_;
  const ZipEntry* modelWithParts_ = nullptr;
  const ZipEntry* modelWithFlags_ = nullptr;
  std::map<std::string, const ZipEntry*> customFiles_;
};

}  // namespace brickshot::library
