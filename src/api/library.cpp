#include <cstdlib>

#include "api/conversions.hpp"
#include "api/state.hpp"
#include "ldraw/header.hpp"
#include "ldraw/names.hpp"
#include "ldraw/part_header.hpp"
#include "ldraw/text.hpp"
#include "model/colors.hpp"

namespace brickshot {
namespace {

std::string environmentValue(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::optional<PartInfo> readPartInfo(const library::PartsLibrary& parts, const std::string& key,
                                     const library::Folders& folders) {
  // Enough for all but a few headers with a long history.
  constexpr std::uint64_t kFirstBytes = 2048;
  constexpr std::uint64_t kGrowth = 8;
  const Limits limits;
  for (std::uint64_t wanted = kFirstBytes;; wanted *= kGrowth) {
    std::optional<library::PartsLibrary::Stored> stored = parts.read(key, limits, folders, wanted);
    if (!stored) return std::nullopt;
    const bool isAll = stored->bytes.size() < wanted || wanted >= limits.fileBytes;
    const std::string text = ldraw::decodeText(std::move(stored->bytes));
    if (ldraw::looksBinary(text)) return std::nullopt;
    if (!isAll && !ldraw::holdsWholeHeader(text)) continue;
    PartInfo info = ldraw::readPartHeader(text);
    info.name = key;
    const ldraw::FileKind stated = ldraw::headerKind(text).value_or(ldraw::FileKind::Model);
    info.kind = detail::publicKind(stated == ldraw::FileKind::Model ? stored->kind : stated);
    return info;
  }
}

}  // namespace

Library::Library(const std::vector<std::filesystem::path>& roots, const LibraryOptions& options)
    : state_(new detail::LibraryState{{roots, options.colorTable, options.cacheBytes}}) {}

std::vector<std::filesystem::path> Library::defaultRoots() {
  std::vector<std::filesystem::path> roots;
  const std::string named = environmentValue("LDRAWDIR");
  for (const std::string_view root : split(named, ':')) {
    if (!root.empty()) roots.emplace_back(root);
  }
  if (!roots.empty()) return roots;
  std::vector<std::filesystem::path> usual{"/usr/local/share/ldraw", "/usr/share/ldraw", "/opt/ldraw"};
  if (const std::filesystem::path home = environmentValue("HOME"); !home.empty()) {
    usual.insert(usual.begin(), {home / "ldraw", home / "LDraw", home / ".local/share/ldraw"});
  }
  for (const std::filesystem::path& folder : usual) {
    std::error_code ignored;
    if (std::filesystem::is_directory(folder, ignored)) return {folder};
  }
  return {};
}

std::vector<std::string> Library::partNames() const {
  return state_->parts.partNames();
}

std::string Library::partTitle(const std::string& name) const {
  return partInfo(name).value_or(PartInfo{}).title;
}

std::optional<PartInfo> Library::partInfo(const std::string& name) const {
  const library::Folders folders = state_->parts.folders();
  const std::string key = ldraw::nameKey(trim(name));
  // Trying a bare number as it stands first would list the whole library.
  const bool isBare = key.find('.') == std::string::npos;
  std::optional<PartInfo> info = readPartInfo(state_->parts, isBare ? key + ".dat" : key, folders);
  return info ? info : readPartInfo(state_->parts, isBare ? key : key + ".dat", folders);
}

ColorDefinition Library::color(const std::string& text) const {
  const library::ColorTable& table = state_->parts.colors();
  return detail::publicColor(model::chosenColor(text, table), table);
}

std::vector<NamedColor> Library::colors() const {
  std::vector<NamedColor> colors;
  for (const ldraw::Color& color : state_->parts.colors().all())
    colors.push_back({color.code, color.name, color.material.color});
  return colors;
}

}  // namespace brickshot
