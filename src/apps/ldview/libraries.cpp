#include "apps/ldview/libraries.hpp"

#include <fmt/format.h>

#include "brickshot/diagnostics.hpp"

namespace brickshot::ldview {
namespace {

namespace fs = std::filesystem;

bool isThere(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(path, ignored);
}

std::vector<fs::path> rootsFor(const Keys& keys) {
  std::vector<fs::path> roots;
  const auto addIfThere = [&roots](const std::string& name) {
    if (!name.empty() && isThere(inputPath(name))) roots.push_back(inputPath(name));
  };
  addIfThere(keys.text("LDrawDir"));
  addIfThere(keys.text("LDrawZip"));
  const std::string_view named = keys.has("LDrawDir") ? "LDrawDir" : "LDrawZip";
  if (!keys.has(named)) {
    roots = Library::defaultRoots();
  } else if (roots.empty() && keys.isOn("VerifyLDrawDir", true)) {
    throw Error(ErrorKind::NotFound, fmt::format("{}={}: there is no library at this path", named, keys.text(named)));
  }
  // LPub3D lists folders that it has not made yet.
  for (const std::string& folder : keys.section("ExtraSearchDirs")) addIfThere(folder);
  return roots;
}

fs::path findColorTable(const std::string& name, const std::vector<fs::path>& roots) {
  if (isThere(inputPath(name))) return inputPath(name);
  for (const fs::path& root : roots) {
    if (isThere(root / name)) return root / name;
  }
  return {};
}

}  // namespace

Library Libraries::open(const Keys& keys, std::vector<std::string>& warnings, guard::Inputs& inputs) {
  const Roots roots = rootsFor(keys);
  LibraryOptions options;
  if (keys.has("LDConfig") && keys.isOn("ProcessLDConfig", true)) {
    options.colorTable = findColorTable(keys.text("LDConfig"), roots);
    if (options.colorTable.empty()) {
      warnings.push_back(fmt::format("LDConfig={} was not found: the usual colours are used", keys.text("LDConfig")));
    }
  }
  inputs.addLibrary(roots, options.colorTable);
  return opened_.try_emplace({roots, options.colorTable}, roots, options).first->second;
}

}  // namespace brickshot::ldview
