#include "ldraw/studio_archive.hpp"

#include <algorithm>

#include "ldraw/names.hpp"
#include "support/limit.hpp"

namespace brickshot::ldraw {

StudioArchive::StudioArchive(std::string bytes, const std::string& label, const Limits& limits)
    : zip_(std::move(bytes), label), maxBytes_(limits.unpackedBytes) {
  // Sorted, so that the same archive always gives the same answers.
  std::map<std::string, const ZipArchive::Entry*> entries;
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

  std::uint64_t total = model->second->size;
  const std::string customFolder = top_ + "customparts/";
  for (const auto& [key, entry] : entries) {
    if (total > maxBytes_) break;
    if (!key.starts_with(customFolder)) continue;
    total += std::min(entry->size, ~total);
    // Studio's subfolders are not documented, so a file answers to its path below any of them.
    constexpr int kDeepestFolder = 8;
    std::string_view rest = std::string_view(key).substr(customFolder.size());
    for (int depth = 0; depth < kDeepestFolder; ++depth) {
      const ZipArchive::Entry*& known = customFiles_[std::string(rest)];
      if (known == nullptr || entry->name.size() < known->name.size()) known = entry;
      rest.remove_prefix(rest.find('/') + 1);
    }
  }
  if (total > maxBytes_) throwLimit(label, maxBytes_, "unpacked bytes", "--max-unpacked-size");
}

std::string StudioArchive::model() const {
  return zip_.read(*zip_.find(top_ + "model.ldr"), maxBytes_);
}

std::optional<std::string> StudioArchive::customFile(const std::string& key) const {
  const auto found = customFiles_.find(key);
  if (found == customFiles_.end()) return std::nullopt;
  return zip_.read(*found->second, maxBytes_);
}

const Document* StudioArchive::embeddedParts() const {
  const std::lock_guard lock(embeddedMutex_);
  const ZipArchive::Entry* entry = zip_.find(top_ + "model2.ldr");
  if (!embedded_ && entry != nullptr) {
    embedded_ = std::make_unique<Document>(zip_.read(*entry, maxBytes_), zip_.label() + "/model2.ldr");
  }
  return embedded_.get();
}

}  // namespace brickshot::ldraw
