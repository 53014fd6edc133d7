#include "model/lookups.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "ldraw/steps.hpp"
#include "support/parallel.hpp"

namespace brickshot::model {
namespace {

/// Reading fewer files than this takes less time than starting threads.
constexpr std::size_t kFilesWorthThreads = 32;

std::vector<bool> namesInUse(const ldraw::File& file, const std::vector<bool>& drawn) {
  std::vector<bool> used(file.names.size(), drawn.empty());
  for (std::size_t index = 0; index < drawn.size(); ++index) {
    const ldraw::Command& command = file.commands[index];
    if (drawn[index] && command.type == ldraw::LineType::Reference)
      used[file.references[command.indices[0]].name] = true;
  }
  return used;
}

bool isStud(const ldraw::File& file) {
  return file.kind == ldraw::FileKind::Primitive &&
         equalsIgnoringCase(std::string_view(file.name).substr(0, 4), "stud") && file.name != "studline.dat";
}

/// A stud that bears the logo which `options` ask for.
bool isLettered(const ldraw::File& file, const LoadOptions& options) {
  return options.studs == Studs::Logo && file.name.ends_with("-logo4.dat") && isStud(file);
}

void describe(Lookups::Found& found, const LoadOptions& options) {
  const library::Source& source = *found.source;
  const ldraw::File& file = *source.file;
  found.commands = file.commands.size();
  found.isOrdinary = file.textureMaps.empty() && file.prints.empty() && file.diagnostics.empty() &&
                     file.submodelModifications.empty() && ldraw::showsAllWhenReferenced(file);
  mesh::Node& node = found.draft;
  node.file = source.file;
  node.children.resize(file.names.size());
  node.mapOfScope.assign(file.textureScopes.size(), mesh::Node::kNoMap);
  // Meshes point into the colours that a file defines, and only this model keeps the file alive.
  node.fromLibraryAlone = source.place == nullptr && file.colors.empty() && file.modifications.empty();
  node.isSharedMesh = isStud(file);
  node.isLettered = isLettered(file, options);
}

}  // namespace

Lookups::Found& Lookups::foundOf(const library::Source& source) {
  std::unique_lock lock(mutex_);
  const auto [entry, isNew] = bySource_.try_emplace(&source, Found{&source});
  Found& found = entry->second;
  lock.unlock();
  // Any number of names may lead to one file. Only the caller reads what this sets, once the threads are done.
  if (isNew) describe(found, options_);
  return found;
}

const std::vector<const Lookups::Lookup*>& Lookups::namesOf(Found& found, const std::vector<bool>& drawn) {
  if (!found.names) parallelSpread(addNames(found, drawn), kFilesWorthThreads, [this] { return resolveNext(); });
  return *found.names;
}

std::size_t Lookups::addNames(Found& found, const std::vector<bool>& drawn) {
  const library::Source& source = *found.source;
  const ldraw::File& file = *source.file;
  const bool mayUpgrade =
      (options_.studs == Studs::Logo || options_.curves != Curves::Normal) && !file.name.starts_with("48/");
  const bool lettered = isLettered(file, options_);
  const std::vector<bool> used = namesInUse(file, drawn);
  const Turn usualTurn = file.kind == ldraw::FileKind::Model ? kNamedByModel : kPrimitive;
  std::size_t added = 0;
  const std::lock_guard lock(mutex_);
  if (found.names) return 0;
  std::vector<const Lookup*>& names = found.names.emplace(used.size());
  for (std::size_t index = 0; index < used.size(); ++index) {
    if (!used[index]) continue;
    const std::string& key = file.names[index].key;
    const bool upgrades = mayUpgrade && !(lettered && key.starts_with("stud"));
    const Lookup*& lookup = byKey_[{source.place, key, upgrades}];
    if (lookup == nullptr) {
      lookup = &lookups_.emplace_back(Lookup{source.place, &key, upgrades});
      waiting_[key.starts_with("s/") ? kSubpart : usualTurn].push_back(&lookups_.back());
      ++added;
    }
    names[index] = lookup;
  }
  return added;
}

std::size_t Lookups::resolveNext() {
  throwIfCancelled(options_.cancelled);
  std::unique_lock lock(mutex_);
  const auto turn = std::ranges::find_if(waiting_, [](const auto& lookups) { return !lookups.empty(); });
  assert(turn != waiting_.end());
  Lookup& lookup = *turn->back();
  turn->pop_back();
  lock.unlock();
  try {
    if (const library::Source* source = finder_.find(lookup.place, *lookup.key)) lookup.found = &foundOf(*source);
    if (lookup.found != nullptr && lookup.mayUpgrade) upgrade(lookup);
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::Limit || error.kind() == ErrorKind::Cancelled) throw;
    lookup.fault = error.what();
  }
  if (lookup.found == nullptr) return 0;
  const ldraw::File& file = *lookup.found->source->file;
  // What these draw depends on whether their images are there, or on the files above them.
  if (file.names.empty() || !file.textureMaps.empty() || !file.modifications.empty()) return 0;
  lock.lock();
  if (std::exchange(lookup.found->isFollowed, true)) return 0;
  lock.unlock();
  return addNames(*lookup.found, ldraw::shownWhenReferenced(file));
}

/// Takes the library's finer version of one of its own primitives, if the options ask for one and it exists.
void Lookups::upgrade(Lookup& lookup) {
  const library::Source& plain = *lookup.found->source;
  if (plain.place != nullptr || plain.file->kind != ldraw::FileKind::Primitive) return;
  const std::string& name = plain.file->name;
  if (options_.studs == Studs::Logo && (name == "stud.dat" || name == "stud2.dat")) {
    const library::Source* lettered = finder_.find(nullptr, name.substr(0, name.find('.')) + "-logo4.dat");
    if (lettered != nullptr) lookup.found = &foundOf(*lettered);
  }
  if (options_.curves == Curves::Normal || lookup.found->source != &plain) return;
  if (const library::Source* fine = finder_.find(nullptr, "48/" + name))
    lookup.plain = std::exchange(lookup.found, &foundOf(*fine));
}

}  // namespace brickshot::model
