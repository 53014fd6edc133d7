#include <cstdlib>

#include "api/state.hpp"
#include "ldraw/document.hpp"
#include "ldraw/names.hpp"
#include "ldraw/text.hpp"

namespace brickshot {
namespace {

std::string environmentValue(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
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
  const ldraw::Folders folders = state_->parts.folders();
  const std::string key = ldraw::nameKey(name);
  std::optional<ldraw::PartsLibrary::Stored> stored = state_->parts.read(key, {}, folders);
  if (!stored) stored = state_->parts.read(key + ".dat", {}, folders);
  if (!stored) return "";
  constexpr std::size_t kTitleBytes = 400;
  std::string text = ldraw::decodeText(stored->bytes.substr(0, kTitleBytes));
  if (ldraw::looksBinary(text)) return "";
  const ldraw::Document start(std::move(text), stored->label);
  return start.parse(start.main()).title;
}

std::vector<NamedColor> Library::colors() const {
  std::vector<NamedColor> colors;
  for (const ldraw::Color& color : state_->parts.colors().all())
    colors.push_back({color.code, color.name, color.material.color});
  return colors;
}

}  // namespace brickshot
