#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>

#include "ldraw/budget.hpp"

namespace brickshot::ldraw {

/// A zip file, read in place. Any number of threads may read it at once.
class ZipArchive {
 public:
  struct Entry {
    std::string name;
    std::uint64_t size = 0;
    bool encrypted = false;
    std::uint64_t directoryOffset = 0;
    std::uint64_t number = 0;
  };

  static bool hasSignature(std::string_view bytes);

  /// Both throw Error if it is not a readable zip file.
  ZipArchive(std::string bytes, std::string label, Budget& budget);
  explicit ZipArchive(const std::filesystem::path& path);

  [[nodiscard]] const std::string& label() const { return label_; }
  /// Its files, by nameKey.
  [[nodiscard]] const std::unordered_map<std::string, Entry>& entries() const { return entries_; }
  [[nodiscard]] const Entry* find(const std::string& key) const;
  /// Never unpacks more than the entry's stated size. Throws Error if it is damaged, encrypted or past `maxBytes`.
  [[nodiscard]] std::string read(const Entry& entry, std::uint64_t maxBytes) const;

 private:
  void readDirectory(Budget* budget);

  std::string label_;
  std::shared_ptr<const void> storage_;
  std::string_view bytes_;
  std::unordered_map<std::string, Entry> entries_;
};

}  // namespace brickshot::ldraw
