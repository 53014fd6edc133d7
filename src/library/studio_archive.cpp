#include "library/studio_archive.hpp"

#include <algorithm>

#include "brickshot/diagnostics.hpp"
#include "ldraw/names.hpp"
#include "library/studio_hidden.hpp"
#include "support/limit.hpp"
#include "support/paths.hpp"
#include "support/strings.hpp"

namespace brickshot::library {

StudioArchive::StudioArchive(std::string bytes, const std::string& label, const std::string& password,
                             const Limits& limits, ldraw::Budget& budget)
    : zip_(std::move(bytes), label, password, budget), limits_(limits) {
  for (std::size_t index = 0; index < zip_.directory().size(); ++index) {
    const ZipEntry entry = zip_.directory().entry(index);
    entries_.try_emplace(ldraw::nameKey(entry.name), entry);
  }
  auto model = entries_.find("model.ldr");
  if (model == entries_.end())
    model = std::ranges::find_if(entries_, [](const auto& entry) { return entry.first.ends_with("/model.ldr"); });
  if (model == entries_.end()) {
    throw Error(ErrorKind::BadInput, label + ": a zip file, but not a Studio model: it holds no model.ldr");
  }
  model_ = model->second;
  if (model_.encrypted && password.empty()) {
    throw Error(ErrorKind::BadInput, label +
                                         ": this Studio file is encrypted; give its password in LoadOptions, or open "
                                         "it in a current BrickLink Studio and save it again");
  }

  const std::string top = model->first.substr(0, model->first.size() - lastSegment(model->first).size());
  const std::string customFolder = top + "customparts/";
  std::uint64_t unpacked = 0;
  for (const auto& [key, entry] : entries_) {
    if (key.starts_with(customFolder)) {
      addCustomFile(std::string_view(key).substr(customFolder.size()), entry);
    } else if (key == top + "model2.ldr") {
      modelWithParts_ = &entry;
    } else if (key == top + "modelv1.ldr" || key == top + "modelv2.ldr") {
      // The later version sorts last.
      modelWithFlags_ = &entry;
    } else if (key != model->first) {
      continue;
    }
    if (entry.size > limits.unpackedBytes - unpacked)
      throwLimit(label, limits.unpackedBytes, "unpacked bytes", "max-unpacked-size");
    unpacked += entry.size;
  }
}

/// Studio's subfolders are not documented, so a file answers to its path below any but LDraw's own.
void StudioArchive::addCustomFile(std::string_view path, const ZipEntry& entry) {
  constexpr int kDeepestFolder = 4;
  for (int depth = 0; depth <= kDeepestFolder; ++depth) {
    const ZipEntry*& known = customFiles_[std::string(path)];
    if (known == nullptr || entry.name.size() < known->name.size()) known = &entry;
    if (path.starts_with("s/") || path.starts_with("48/") || path.starts_with("8/")) return;
    path.remove_prefix(path.find('/') + 1);
  }
}

std::string StudioArchive::read(const ZipEntry& entry) const {
  if (entry.size > limits_.fileBytes)
    throwLimit(zip_.label() + '/' + excerpt(entry.name), limits_.fileBytes, "bytes in a file", "max-file-size");
  return zip_.read(entry, limits_.unpackedBytes);
}

std::string StudioArchive::model() const {
  std::string text = read(model_);
  if (modelWithFlags_ == nullptr) return text;
  return withHiddenPartsMarked(std::move(text), zip_.read(*modelWithFlags_, limits_.unpackedBytes));
}

std::optional<std::string> StudioArchive::modelWithParts() const {
  if (modelWithParts_ == nullptr) return std::nullopt;
  return zip_.read(*modelWithParts_, limits_.unpackedBytes);
}

const ZipEntry* StudioArchive::customFile(const std::string& key) const {
  const auto found = customFiles_.find(key);
  return found == customFiles_.end() ? nullptr : found->second;
}

}  // namespace brickshot::library
