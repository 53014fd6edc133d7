#include "apps/guard/guard.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>

#include "platform/failure.hpp"
#include "platform/files.hpp"
#include "support/paths.hpp"
#include "support/strings.hpp"

namespace brickshot::guard {
namespace {

constexpr std::size_t kHeadBytes = 4096;
/// Past this, the memory of outputs starts afresh, so that it does not grow with a batch. A batch's plan compares all
/// its names; this catches those that meet through links or a file system that ignores case.
constexpr std::size_t kMostRecentHashes = std::size_t{1} << 19U;

[[noreturn]] void refuse(const std::filesystem::path& path, std::string_view reason) {
  throw Error(ErrorKind::BadOption, fmt::format("{}: {}", path.native(), reason));
}

std::size_t hashOf(FileId id) {
  return std::hash<std::string>()(fmt::format("{}:{}", id.device, id.inode));
}

bool isEmptyOrOfKind(const std::filesystem::path& path, const FileFacts& facts, const Kind& kind) {
  if (facts.size == 0) return true;
  try {
    std::array<char, kHeadBytes> buffer{};
    const auto file = platform::InputFile::openRegular(path.c_str());
    const std::string_view head(buffer.data(), file ? file->read(buffer) : 0);
    // A power cut can leave a file of the right length that holds only zeros.
    const bool isBlank = head.find_first_not_of('\0') == std::string_view::npos;
    return isBlank ? hasExtensionOf(path, kind) : kind.recognises(head);
  } catch (const platform::Failure&) {
    return false;
  }
}

}  // namespace

Output Guard::claim(const std::filesystem::path& path, const Kind& kind, std::string_view flag) {
  return claimAs(path, kind, flag, false);
}

Output Guard::claimGolden(const std::filesystem::path& path) {
  return claimAs(path, kPng, {}, true);
}

Output Guard::claimRemoval(const std::filesystem::path& path) {
  Output output = examine(path, kPng, true);
  if (output.replacesFile()) refuseLoss(output);
  return output;
}

Output Guard::examine(const std::filesystem::path& path, const Kind& kind, bool mayBeGolden) {
  Output output;
  output.guard_ = this;
  output.kind_ = &kind;
  output.mayBeGolden_ = mayBeGolden;
  // Where standard output is a log file, this name would replace it.
  output.path_ = path == "/dev/stdout" ? "-" : path;
  output.place_ = output.isStandardStream() ? output.path_ : placeOf(path);
  if (!output.isStandardStream()) output.existing_ = factsOf(output.place_);
  if (output.replacesFile()) {
    output.isForeign_ = !isEmptyOrOfKind(output.place_, *output.existing_, kind);
    output.inputsRevision_ = inputs_.revision();
    refuseInput(output);
  }
  return output;
}

Output Guard::claimAs(const std::filesystem::path& path, const Kind& kind, std::string_view flag, bool mayBeGolden) {
  if (path.empty()) return {};
  Output output = examine(path, kind, mayBeGolden);
  const std::optional<FileFacts>& facts = output.existing_;
  if (facts && facts->isFolder) refuse(path, "it is a folder; name a file");
  if (const std::filesystem::path hidden = facts ? "" : inputs_.hiddenBy(output.place_); !hidden.empty()) {
    refuse(path, fmt::format("the model would take it for its {}, as LDraw ignores letter case", hidden.native()));
  }
  if (hasKnownExtension(path) && !hasExtensionOf(path, kind)) {
    refuse(path, fmt::format("cannot write {} as {}; end the name in {}", kind.name, extensionOf(path),
                             split(kind.extensions, ' ').front()));
  }
  // Any number of outputs may go to a device such as /dev/null.
  if (facts ? facts->isRegular : path != kStandardErrorPath) reserve(path, output.place_, facts, flag);
  if (output.replacesFile()) refuseLoss(output);
  return output;
}

void Guard::claimFolder(const std::filesystem::path& folder, std::string_view flag) {
  if (folder.empty()) return;
  if (folder == "-") throw Error(ErrorKind::BadOption, fmt::format("{} must name a folder", flag));
  const std::filesystem::path place = placeOf(folder);
  const auto facts = factsOf(place);
  if (facts && (inputs_.holds(place, *facts, false) || inputs_.holdsGolden(facts->id))) {
    refuse(folder, "writing to it would overwrite an input");
  }
  reserve(folder, place, facts, flag);
}

void Guard::refuseInput(const Output& output) {
  const FileFacts& facts = *output.existing_;
  // Without --force, the third rule refuses a foreign file anyway, and listing a whole library can be spared.
  const bool mayBeAnyFile = output.isForeign_ && force_;
  if (inputs_.holds(output.place_, facts, mayBeAnyFile) || (!output.mayBeGolden_ && inputs_.holdsGolden(facts.id))) {
    refuse(output.path_, "writing to it would overwrite an input");
  }
}

void Guard::refuseLoss(const Output& output) const {
  if (force_) return;
  if (output.isForeign_) {
    refuse(output.path_, fmt::format("it exists and is not {}; --force would overwrite it", output.kind_->name));
  }
  // The file would be replaced by renaming, which asks only for the right to the folder.
  if (output.existing_->isReadOnly || (::access(output.place_.c_str(), W_OK) != 0 && errno == EACCES)) {
    refuse(output.path_, "it is read-only; --force would overwrite it");
  }
}

void Guard::reserve(const std::filesystem::path& path, const std::filesystem::path& place,
                    const std::optional<FileFacts>& facts, std::string_view flag) {
  const std::lock_guard lock(mutex_);
  if (const auto earlier = flags_.find(place); earlier != flags_.end()) {
    throw Error(ErrorKind::BadOption, fmt::format("{} and {} both name '{}', and two outputs cannot share it",
                                                  earlier->second, flag.empty() ? "a picture" : flag, path.native()));
  }
  const bool wasWritten = facts && recentHashes_.contains(hashOf(facts->id));
  if (wasWritten || !remember(std::hash<std::string>()(place))) refuse(path, "two outputs would be written to it");
  if (!flag.empty()) flags_.emplace(place, flag);
}

bool Guard::remember(std::size_t hash) {
  if (recentHashes_.size() >= kMostRecentHashes) recentHashes_.clear();
  return recentHashes_.insert(hash).second;
}

void Guard::noteWritten(const Output& output) {
  const auto facts = factsOf(output.place_);
  const std::lock_guard lock(mutex_);
  if (facts && facts->isRegular) remember(hashOf(facts->id));
}

}  // namespace brickshot::guard
