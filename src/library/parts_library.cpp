#include "library/parts_library.hpp"

#include <algorithm>
#include <array>

#include "ldraw/names.hpp"
#include "ldraw/text.hpp"
#include "support/files.hpp"

namespace brickshot::library {

const char* const kWhereToGetALibrary =
    "download https://library.ldraw.org/library/updates/complete.zip and name it with a library root or LDRAWDIR";

namespace {

struct ShelfName {
  std::string_view key;
  ldraw::FileKind kind;
};

constexpr std::array<ShelfName, 6> kSearchOrder{{
    {"p/", ldraw::FileKind::Primitive},
    {"parts/", ldraw::FileKind::Part},
    {"models/", ldraw::FileKind::Model},
    {"unofficial/p/", ldraw::FileKind::Primitive},
    {"unofficial/parts/", ldraw::FileKind::Part},
    {"", ldraw::FileKind::Model},
}};

/// The folder within a zip file that holds the library: "ldraw/" in complete.zip, and none in ldrawunf.zip.
std::string topFolder(const ZipArchive& zip) {
  std::optional<std::string> best;
  std::string bestAsStored;
  for (std::size_t index = 0; index < zip.directory().size(); ++index) {
    // Nothing below the best so far can be better, and that is nearly every entry.
    if (best && zip.directory().storedName(index).starts_with(bestAsStored)) continue;
    const ZipEntry entry = zip.directory().entry(index);
    const std::string key = ldraw::nameKey(entry.name);
    const std::string path = '/' + key;
    const std::size_t at = std::min({path.find("/parts/"), path.find("/p/"), path.find("/ldconfig.ldr")});
    if (at == std::string::npos) continue;
    const std::string top = key.substr(0, at);
    if (best && std::pair(top.size(), top) >= std::pair(best->size(), *best)) continue;
    best = top;
    bestAsStored = entry.name.substr(0, at);
    if (ldraw::nameKey(bestAsStored) != top) bestAsStored = top;
  }
  return best.value_or("");
}

/// The library whose "parts", "p" or "models" this folder is. People name the folder in which they see the parts.
std::optional<std::string> libraryAround(const std::filesystem::path& folder, const Folders& folders) {
  std::error_code failure;
  std::filesystem::path written = std::filesystem::absolute(folder, failure).lexically_normal();
  if (!written.has_filename()) written = written.parent_path();
  for (const std::filesystem::path& path : {written, std::filesystem::canonical(folder, failure)}) {
    const std::string name = toLower(path.filename().native());
    if (name != "parts" && name != "p" && name != "models") continue;
    const auto siblings = folders.list(path.parent_path());
    if (siblings->contains("parts") && siblings->contains("p")) return path.parent_path();
  }
  return std::nullopt;
}

}  // namespace

PartsLibrary::PartsLibrary(const std::vector<std::filesystem::path>& roots, const std::filesystem::path& colorTable,
                           std::uint64_t cacheBytes)
    : cache_(cacheBytes) {
  const Folders disk = folders();
  for (const std::filesystem::path& path : roots) roots_.push_back(openRoot(path, disk));
  colors_ = readColors(colorTable, disk);
}

PartsLibrary::Root PartsLibrary::openRoot(const std::filesystem::path& path, const Folders& folders) {
  std::error_code failure;
  const std::filesystem::file_status status = std::filesystem::status(path, failure);
  if (status.type() == std::filesystem::file_type::none)
    throw Error(ErrorKind::Io, path.native() + ": cannot read the library: " + failure.message());
  if (!std::filesystem::exists(status)) {
    throw Error(ErrorKind::NotFound, path.native() + ": there is no library at this path; " + kWhereToGetALibrary);
  }
  Root root;
  if (!std::filesystem::is_directory(status)) {
    root.zip = std::make_unique<ZipArchive>(path);
    const std::string top = topFolder(*root.zip);
    for (const auto& [key, kind] : kSearchOrder)
      root.shelves.push_back({top + std::string(key), std::string(key), kind});
    return root;
  }
  std::string top = path.native();
  const auto listing = folders.list(top);
  // Unpacking complete.zip into a folder leaves the library one level down.
  if (!listing->contains("parts") && !listing->contains("p"))
    top = folders.resolve(top, "ldraw").value_or(libraryAround(path, folders).value_or(top));
  for (const auto& [key, kind] : kSearchOrder) {
    if (const auto folder = folders.resolve(top, key)) root.shelves.push_back({*folder + '/', std::string(key), kind});
  }
  return root;
}

ColorTable PartsLibrary::readColors(const std::filesystem::path& colorTable, const Folders& folders) const {
  const Limits limits;
  if (!colorTable.empty()) {
    ColorTable table = ColorTable::parse(ldraw::decodeText(readInput(colorTable, limits.fileBytes)));
    if (table.all().empty()) throw Error(ErrorKind::BadInput, colorTable.native() + ": it defines no colour");
    return table;
  }
  for (const Root& root : roots_) {
    // Only the top is searched, as a miss on the other shelves would list them.
    const std::string& top = root.shelves.back().path;
    std::optional<std::string> bytes;
    if (root.zip) {
      if (const auto entry = root.zip->find(top + "ldconfig.ldr")) bytes = root.zip->read(*entry, limits.unpackedBytes);
    } else if (const auto path = folders.resolve(top, "ldconfig.ldr")) {
      bytes = readRegularFile(*path, "LDConfig.ldr", limits.fileBytes);
    }
    ColorTable table = ColorTable::parse(ldraw::decodeText(std::move(bytes).value_or("")));
    if (!table.all().empty()) return table;
  }
  return ColorTable::standard();
}

std::optional<PartsLibrary::Stored> PartsLibrary::read(const std::string& key, const Limits& limits,
                                                       const Folders& folders,
                                                       std::optional<std::size_t> onlyFirst) const {
  if (!ldraw::staysInside(key)) return std::nullopt;
  for (const Root& root : roots_) {
    if (auto stored = readFrom(root, key, limits, folders, onlyFirst)) return stored;
  }
  return std::nullopt;
}

std::optional<PartsLibrary::Stored> PartsLibrary::readFrom(const Root& root, const std::string& key,
                                                           const Limits& limits, const Folders& folders,
                                                           std::optional<std::size_t> onlyFirst) const {
  const auto firstFound = [&](const auto& readOn) -> std::optional<Stored> {
    for (const Shelf& shelf : root.shelves) {
      std::string label = shelf.label + key;
      if (std::optional<std::string> bytes = readOn(shelf, label)) {
        const bool isSubpart = shelf.kind == ldraw::FileKind::Part && key.starts_with("s/");
        return Stored{std::move(*bytes), std::move(label), isSubpart ? ldraw::FileKind::Subpart : shelf.kind};
      }
    }
    return std::nullopt;
  };
  if (root.zip) {
    return firstFound([&](const Shelf& shelf, const std::string&) -> std::optional<std::string> {
      const std::optional<ZipEntry> entry = root.zip->find(shelf.path + key);
      if (!entry) return std::nullopt;
      return onlyFirst ? root.zip->readStart(*entry, *onlyFirst, limits.unpackedBytes)
                       : root.zip->read(*entry, limits.unpackedBytes);
    });
  }
  const auto readFile = [&](const std::string& path, const std::string& label) {
    return onlyFirst ? readStartOfFile(path, label, *onlyFirst) : readRegularFile(path, label, limits.fileBytes);
  };
  // Names on disk are nearly always in lower case, and listing the parts takes longer than drawing one.
  auto stored = firstFound([&](const Shelf& shelf, const std::string& label) -> std::optional<std::string> {
    if (!isWorthOpening(shelf, key, folders)) return std::nullopt;
    std::optional<std::string> bytes = readFile(shelf.path + key, label);
    if (!bytes && failedOpens_ < kFailedOpensBeforeListing) ++failedOpens_;
    return bytes;
  });
  if (stored) return stored;
  return firstFound([&](const Shelf& shelf, const std::string& label) {
    const auto path = folders.resolve(shelf.path, key);
    return path ? readFile(*path, label) : std::nullopt;
  });
}

bool PartsLibrary::isWorthOpening(const Shelf& shelf, const std::string& key, const Folders& folders) const {
  if (shelf.kind == ldraw::FileKind::Primitive && failedOpens_ >= kFailedOpensBeforeListing) {
    try {
      folders.listUnlessBusy(shelf.path);
    } catch (const Error&) {
      // The file may open all the same.
      return true;
    }
  }
  return folders.mayHold(shelf.path, key);
}

bool PartsLibrary::isFirstPartsFolder(const std::string& folder) const {
  if (roots_.empty() || roots_.front().zip) return false;
  const std::vector<Shelf>& shelves = roots_.front().shelves;
  const auto parts = std::ranges::find(shelves, ldraw::FileKind::Part, &Shelf::kind);
  std::error_code ignored;
  return parts != shelves.end() &&
         (parts->path == folder + '/' || std::filesystem::equivalent(parts->path, folder, ignored));
}

std::vector<std::string> PartsLibrary::partNames() const {
  std::vector<std::string> names;
  const auto add = [&names](std::string_view key) {
    // macOS leaves a "._" file beside each file that it copies to a foreign disk.
    if (key.ends_with(".dat") && !key.starts_with("._") && key.find('/') == std::string_view::npos)
      names.emplace_back(key);
  };
  for (const Root& root : roots_) {
    for (const Shelf& shelf : root.shelves) {
      if (shelf.kind != ldraw::FileKind::Part) continue;
      if (root.zip) {
        for (std::size_t index = 0; index < root.zip->directory().size(); ++index) {
          const std::string key = ldraw::nameKey(root.zip->directory().entry(index).name);
          add(key.starts_with(shelf.path) ? key.substr(shelf.path.size()) : "");
        }
      } else {
        const auto listing = folders().list(shelf.path);
        for (const std::string& name : listing->names()) add(ldraw::nameKey(name));
      }
    }
  }
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

}  // namespace brickshot::library
