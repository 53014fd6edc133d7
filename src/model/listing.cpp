#include "model/listing.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <utility>

#include "ldraw/steps.hpp"
#include "library/studio_twins.hpp"
#include "support/strings.hpp"

namespace brickshot::model {
namespace {

const Node& afterMoves(const Node& part) {
  const Node* node = &part;
  while (node->file->title.starts_with("~Moved to") && node->file->commands.size() == 1 &&
         node->childOf(node->file->commands.front()) != nullptr)
    node = node->childOf(node->file->commands.front());
  return *node;
}

std::string_view keyOf(const Node& node, const ldraw::Command& reference) {
  return library::TwinNames::ldrawKeyOf(node.file->names[node.nameOf(reference)].key);
}

/// The library names the sections of a flexible part like "30104k02.dat". Older ones are known by their titles.
bool isSection(const ldraw::File& part) {
  constexpr std::size_t kEnding = std::string_view("k02.dat").size();
  const std::string name = toLower(part.name);
  if (name.size() > kEnding && name[name.size() - kEnding] == 'k' && name.ends_with(".dat") &&
      parseUnsigned(name.substr(name.size() - kEnding - 1, 1)) &&
      parseUnsigned(name.substr(name.size() - kEnding + 1, 2)))
    return true;
  const auto holds = [&part](std::string_view word) { return part.title.find(word) != std::string::npos; };
  if (part.title.starts_with('~') && !holds("(Obsolete)"))
    return holds("LSynth") || holds(" Segment") || holds("String ") || (holds("Hose ") && holds(" End "));
  return part.title.starts_with("Hose Flexible End");
}

enum class LineRole : std::uint8_t { Nothing, Part, File, Segment, PerhapsEnd };

LineRole roleOf(const Node& node, const ldraw::Command& command) {
  using enum LineRole;
  if (command.type != ldraw::LineType::Reference) return command.generated && command.isPolygon() ? Segment : Nothing;
  const std::string_view key = withoutSetNumber(keyOf(node, command));
  // LSynth's files from "ls00.dat" to "ls09.dat", and from "ls100.dat", only mark where a hose goes.
  const auto lsynthNumber = key.starts_with("ls") ? parseUnsigned(key.substr(2, key.find('.') - 2)) : std::nullopt;
  if (lsynthNumber && key.ends_with(".dat")) return *lsynthNumber >= 10 && *lsynthNumber < 100 ? Segment : Nothing;
  const Node* child = node.childOf(command);
  if (child == nullptr || child->file->kind != ldraw::FileKind::Part || isMadeOfEntries(*child)) {
    if (command.generated) return Segment;
    if (child == nullptr) return key.ends_with(".dat") ? Part : Nothing;
    return isMadeOfEntries(*child) ? File : Nothing;
  }
  const ldraw::File& part = *afterMoves(*child).file;
  if (isSection(part)) return Segment;
  // A Technic chain is built link by link.
  if (!command.generated || part.title.find("Technic Chain") != std::string::npos) return Part;
  // LDCad keeps a spring's coil in a file of its own, which calls itself a part.
  return part.title.starts_with('~') || !key.ends_with(".dat") ? Segment : PerhapsEnd;
}

class EntryFinder {
 public:
  explicit EntryFinder(const Node& node) : node_(node), file_(*node.file), breaks_(ldraw::visibilityBreaks(file_)) {
    roles_.reserve(file_.commands.size());
    for (const ldraw::Command& command : file_.commands) roles_.push_back(roleOf(node, command));
  }

  std::vector<Entry> find() {
    for (std::uint32_t index = 0; index < roles_.size();) {
      const std::uint32_t end = endOfFlexiblePart(index);
      if (end > index) addFlexiblePart(index, end);
      if (end == index && roles_[index] == LineRole::Part) addReference(Entry::Kind::Part, index);
      if (end == index && roles_[index] == LineRole::File) addReference(Entry::Kind::File, index);
      index = std::max(end, index + 1);
    }
    applyRules();
    return std::move(entries_);
  }

 private:
  /// The generator's own record of the next one to begin after this command.
  [[nodiscard]] auto flexiblePartAfter(std::uint32_t index) const {
    return std::ranges::upper_bound(file_.flexibleParts, index, {}, &ldraw::FlexiblePart::begin);
  }

  /// `begin` if none begins there. Without a generator's metas, it is a row of segments within one step.
  [[nodiscard]] std::uint32_t endOfFlexiblePart(std::uint32_t begin) const {
    std::uint32_t end = begin;
    if (file_.commands[begin].generated) {
      const auto next = flexiblePartAfter(begin);
      const std::size_t limit = next == file_.flexibleParts.end() ? roles_.size() : next->begin;
      while (end < limit && file_.commands[end].generated) ++end;
    } else {
      while (end < roles_.size() && roles_[end] == LineRole::Segment && !file_.commands[end].generated &&
             (end == begin || !breaks_[end]))
        ++end;
    }
    return end;
  }

  void addReference(Entry::Kind kind, std::uint32_t index) {
    const ldraw::Command& command = file_.commands[index];
    entries_.push_back({kind, index, keyOf(node_, command), node_.childOf(command), command.color});
  }

  void addFlexiblePart(std::uint32_t begin, std::uint32_t end) {
    /// A whole part that comes more often is what the hose is made of, and not a hook or a plug at its end.
    constexpr std::uint32_t kMostEnds = 2;
    const bool isGenerated = file_.commands[begin].generated;
    if (!isGenerated && end - begin <= kMostEnds) {
      // These are the ends of the hose that is generated beside them, if there is one.
      for (std::uint32_t index = begin; index < end && file_.flexibleParts.empty(); ++index)
        addReference(Entry::Kind::Part, index);
      return;
    }
    std::map<const Node*, std::uint32_t> counts;
    for (std::uint32_t index = begin; index < end; ++index) {
      if (roles_[index] == LineRole::PerhapsEnd) ++counts[node_.childOf(file_.commands[index])];
    }
    const auto next = flexiblePartAfter(begin);
    std::string_view type;
    if (isGenerated && next != file_.flexibleParts.begin()) type = (next - 1)->type;
    bool isAdded = false;
    for (std::uint32_t index = begin; index < end; ++index) {
      const ldraw::Command& command = file_.commands[index];
      const LineRole role = roles_[index];
      if (role == LineRole::Part || (role == LineRole::PerhapsEnd && counts[node_.childOf(command)] <= kMostEnds)) {
        addReference(Entry::Kind::Part, index);
      } else if (role != LineRole::Nothing && !std::exchange(isAdded, true)) {
        entries_.push_back({Entry::Kind::Flexible, index, type, nullptr, command.color});
      }
    }
  }

  void applyRules() {
    using enum ldraw::ListRule::Kind;
    if (file_.listRules.empty() || file_.commands.empty()) return;
    std::vector<Entry> substitutes;
    for (const ldraw::ListRule& rule : file_.listRules) {
      if (rule.kind != Substituted) continue;
      const auto last = static_cast<std::uint32_t>(file_.commands.size() - 1);
      Entry entry{Entry::Kind::Substitute, std::min(rule.command, last), rule.part};
      entry.color = rule.color.value_or(rule.begin < rule.end ? file_.commands[rule.begin].color : ldraw::kMainColor);
      for (Entry& replaced : entriesUnder(rule)) {
        if (replaced.name == rule.part) entry.node = replaced.node;
        replaced.isIgnored = true;
      }
      substitutes.push_back(entry);
    }
    std::erase_if(entries_, [](const Entry& entry) { return entry.isIgnored; });
    for (const ldraw::ListRule& rule : file_.listRules) {
      for (Entry& entry : entriesUnder(rule)) (rule.kind == Unlisted ? entry.isUnlisted : entry.isIgnored) = true;
    }
    entries_.insert(entries_.end(), substitutes.begin(), substitutes.end());
    std::ranges::stable_sort(entries_, {}, &Entry::command);
  }

  std::span<Entry> entriesUnder(const ldraw::ListRule& rule) {
    return {std::ranges::lower_bound(entries_, rule.begin, {}, &Entry::command),
            std::ranges::lower_bound(entries_, rule.end, {}, &Entry::command)};
  }

  const Node& node_;
  const ldraw::File& file_;
  /// By command.
  std::vector<bool> breaks_;
  std::vector<LineRole> roles_;
  std::vector<Entry> entries_;
};

}  // namespace

bool isMadeOfEntries(const Node& node) {
  const ldraw::File& file = *node.file;
  if (file.kind != ldraw::FileKind::Part) return file.kind == ldraw::FileKind::Model;
  return !file.flexibleParts.empty() && !toLower(file.name).ends_with(".dat");
}

std::vector<Entry> entriesOf(const Node& node) {
  return EntryFinder(node).find();
}

std::string plainTitle(const Node& node) {
  return plainTitle(afterMoves(node).file->title);
}

std::string plainTitle(std::string_view title) {
  std::string plain;
  for (std::size_t at = title.find_first_not_of("~=_| \t"); at < title.size(); ++at) {
    if (!isBlank(title[at]) || plain.empty() || !isBlank(plain.back())) plain += title[at];
  }
  return plain;
}

std::string_view withoutSetNumber(std::string_view key) {
  constexpr std::string_view kDash = " - ";
  const std::size_t dash = key.find(kDash);
  return dash == std::string_view::npos || key.front() < '0' || key.front() > '9' ? key
                                                                                  : key.substr(dash + kDash.size());
}

}  // namespace brickshot::model
