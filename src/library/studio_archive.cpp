#include "library/studio_archive.hpp"

#include <algorithm>

#include "brickshot/diagnostics.hpp"
#include "ldraw/names.hpp"
#include "support/limit.hpp"
#include "support/paths.hpp"
#include "support/strings.hpp"

namespace brickshot::ldraw {

StudioArchive::StudioArchive(std::string bytes, const std::string& label, const Limits& limits, Budget& budget)
    : zip_(std::move(bytes), label, budget), limits_(limits) {
  // Sorted, so that the same archive always gives the same answers.
  std::map<std::string_view, const ZipArchive::Entry*> entries;
  for (const auto& [key, entry] : zip_.entries()) entries.emplace(key, &entry);
  auto model = entries.find("model.ldr");
  if (model == entries.end())
    model = std::ranges::find_if(entries, [](const auto& entry) { return entry.first.ends_with("/model.ldr"); });
  if (model == entries.end()) {
    throw Error(ErrorKind::BadInput, label + ": a zip file, but not a Studio model: it holds no model.ldr");
  }
  if (model->second->encrypted) {
    throw Error(ErrorKind::BadInput,
                label + ": this Studio file is encrypted; open it in a current BrickLink Studio and save it again");
  }
  top_ = model->first.substr(0, model->first.size() - lastSegment(model->first).size());

  const std::string customFolder = top_ + "customparts/";
  for (const auto& [key, entry] : entries) {
    const bool isCustom = key.starts_with(customFolder);
    if (!isCustom && entry != model->second) continue;
    checkRoomFor(*entry);
    unpacked_ += entry->size;
    if (isCustom) addCustomFile(key.substr(customFolder.size()), *entry);
  }
}

/// Studio's subfolders are not documented, so a file answers to its path below any but LDraw's own.
void StudioArchive::addCustomFile(std::string_view path, const ZipArchive::Entry& entry) {
  constexpr int kDeepestFolder = 4;
  for (int depth = 0; depth <= kDeepestFolder; ++depth) {
    const ZipArchive::Entry*& known = customFiles_[std::string(path)];
    if (known == nullptr || entry.name.size() < known->name.size()) known = &entry;
    if (path.starts_with("s/") || path.starts_with("48/") || path.starts_with("8/")) return;
    path.remove_prefix(path.find('/') + 1);
  }
}

void StudioArchive::checkRoomFor(const ZipArchive::Entry& entry) const {
  if (entry.size > limits_.unpackedBytes - unpacked_)
    throwLimit(zip_.label(), limits_.unpackedBytes, "unpacked bytes", "--max-unpacked-size");
}

std::string StudioArchive::read(const ZipArchive::Entry& entry) const {
  if (entry.size > limits_.fileBytes)
    throwLimit(zip_.label() + '/' + excerpt(entry.name), limits_.fileBytes, "bytes in a file", "--max-file-size");
  return zip_.read(entry, limits_.unpackedBytes);
}

std::string StudioArchive::model() const {
  return read(*zip_.find(top_ + "model.ldr"));
}

std::optional<std::string> StudioArchive::modelWithParts() const {
  const ZipArchive::Entry* entry = zip_.find(top_ + "model2.ldr");
  if (entry == nullptr) return std::nullopt;
  checkRoomFor(*entry);
  return zip_.read(*entry, limits_.unpackedBytes);
}

const ZipArchive::Entry* StudioArchive::customFile(const std::string& key) const {
  const auto found = customFiles_.find(key);
  return found == customFiles_.end() ? nullptr : found->second;
}

}  // namespace brickshot::ldraw
