#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "brickshot/color.hpp"
#include "brickshot/image.hpp"
#include "brickshot/part_info.hpp"

namespace brickshot {

namespace detail {
struct LibraryState;
struct Access;
}  // namespace detail

struct LibraryOptions {
  /// The most memory that parsed files, meshes and textures keep once no Model uses them.
  std::uint64_t cacheBytes = std::uint64_t{32} << 20U;
  /// A colour table to read in place of the library's LDConfig.ldr.
  std::filesystem::path colorTable;
};

struct NamedColor {
  std::uint32_t code = 0;
  std::string name;
  Rgba value;
};

/// An LDraw parts library with its colour table and cache. Copies share them, and all members are thread-safe.
/// Files are read on demand and assumed not to change while the library is open.
class Library {
 public:
  /// Each root is a folder or a zip file such as complete.zip; the first that has a file wins. With no roots, only
  /// models that embed everything can be drawn. Throws Error if a root cannot be read.
  explicit Library(const std::vector<std::filesystem::path>& roots, const LibraryOptions& options = {});

  /// The roots in the LDRAWDIR variable (separated by colons), else the first usual install folder, else none.
  static std::vector<std::filesystem::path> defaultRoots();

  /// The file names of all parts, such as "3001.dat", sorted. This lists the folders, so it takes milliseconds.
  [[nodiscard]] std::vector<std::string> partNames() const;
  /// A part's first line, such as "Brick 2 x 4"; empty if there is no such part.
  [[nodiscard]] std::string partTitle(const std::string& name) const;
  /// Reads only the header of a file named as for Model::fromPart; nothing if there is none, or it is not text.
  /// Throws Error if it cannot be read.
  [[nodiscard]] std::optional<PartInfo> partInfo(const std::string& name) const;
  /// The colour table, by rising code.
  [[nodiscard]] std::vector<NamedColor> colors() const;
  /// What RenderOptions::color would mean by this text, which may be a built-in colour that the table lacks.
  /// Throws an Error of kind BadOption if it means nothing.
  [[nodiscard]] ColorDefinition color(const std::string& text) const;

 private:
  friend struct detail::Access;
  std::shared_ptr<detail::LibraryState> state_;
};

}  // namespace brickshot
