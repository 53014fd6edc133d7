#include "apps/dataset/set_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "apps/batch/whole_files.hpp"
#include "support/files.hpp"
#include "support/parallel.hpp"
#include "support/paths.hpp"
#include "support/training_set.hpp"

namespace brickshot::dataset {
namespace {

constexpr std::uint64_t kLargestLabelFile = std::uint64_t{1} << 30U;

/// A file may be cut short within its first words.
template <const std::string_view& kStart>
bool hasStart(std::string_view head) {
  return head.starts_with(kStart) || kStart.starts_with(head);
}

// Other tools use these names too, so only our own files pass.
constexpr guard::Kind kRecipeKind{"the settings of a set of brickshot's", ".json", hasStart<kRecipeStart>};
constexpr guard::Kind kRecordKind{"a record of a set of brickshot's", ".json", hasStart<kRecordStart>};
constexpr guard::Kind kCocoKind{"a COCO file of brickshot's", ".json", hasStart<kCocoStart>};
constexpr guard::Kind kYoloConfigKind{"a YOLO file of brickshot's", ".yaml", hasStart<kYoloConfigStart>};
constexpr guard::Kind kYoloLabelsKind{"a file of YOLO labels", ".txt", [](std::string_view head) {
                                        return head.find_first_not_of("0123456789. \n") == std::string_view::npos;
                                      }};

std::string stemOf(std::uint64_t index) {
  return fmt::format("{:07}", index);
}

std::optional<std::string> contentOf(const std::filesystem::path& path) {
  try {
    return readRegularFile(path.native(), path.native(), kLargestLabelFile);
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

SetFolder::SetFolder(std::filesystem::path folder, Dataset dataset, const Recipe& recipe, batch::BufferChoice buffers,
                     guard::Guard& guard)
    : folder_(std::move(folder)),
      dataset_(std::move(dataset)),
      layout_(recipe.layout),
      format_(recipe.format),
      buffers_(buffers),
      guard_(&guard),
      fingerprint_(recipe.fingerprint()) {
  guard.claimFolder(folder_, "--out");
  const auto describeIn = [&](std::string_view name, const guard::Kind& kind, std::string text) {
    if (contentOf(folder_ / name) != text)
      descriptions_.emplace_back(guard.claim(folder_ / name, kind), std::move(text));
  };
  for (const Split split : {Split::Train, Split::Validation}) {
    if (layout_ != Layout::Coco) break;
    cocoFiles_.at(static_cast<std::size_t>(split)) =
        guard.claim(folder_ / "annotations" / fmt::format("{}.json", splitName(split)), kCocoKind);
  }
  describeIn(kRecipeName, kRecipeKind, recipe.json());
  if (layout_ == Layout::Yolo) describeIn("data.yaml", kYoloConfigKind, yoloConfig(dataset_.classes()));
  requireNoOtherSet(recipe);
}

void SetFolder::requireNoOtherSet(const Recipe& recipe) const {
  // Another shard writes the recipe before these, so they are looked for first.
  std::string_view stray;
  for (const std::string_view name : {"images", "labels", "records", "buffers", "annotations", "train", "val"}) {
    std::error_code ignored;
    if (isFolder(folder_ / name) && !std::filesystem::is_empty(folder_ / name, ignored)) stray = name;
  }
  const std::string earlier = contentOf(folder_ / kRecipeName).value_or("");
  if (earlier.empty() || (guard_->isForced() && !earlier.starts_with(kRecipeStart))) {
    if (stray.empty() || guard_->isForced()) return;
    throw Error(ErrorKind::BadOption,
                fmt::format("{}: it holds '{}', but no {} of brickshot's; choose another folder, or --force would "
                            "write among those files",
                            folder_.native(), stray, kRecipeName));
  }
  const std::string conflict = recipe.conflictWith(readRecipe(folder_ / kRecipeName));
  if (conflict.empty()) return;
  throw Error(ErrorKind::BadOption,
              fmt::format("{}: it holds a set that was made with {}; choose another folder, or remove that set",
                          folder_.native(), conflict));
}

std::vector<Diagnostic> SetFolder::checkSplits(double validation) const {
  if (layout_ == Layout::Coco || validation <= 0 || validation >= 1) return {};
  // Each split needs a picture of each class, or for YOLO of any.
  const bool byClass = layout_ == Layout::Folders;
  const std::size_t groups = byClass ? dataset_.classes().size() : 1;
  std::vector<bool> isFilled(2 * groups);
  std::size_t lacking = isFilled.size();
  for (std::uint64_t index = 0; index < dataset_.size() && lacking > 0; ++index) {
    const std::size_t place =
        (dataset_.splitOf(index) == Split::Train ? 0 : groups) + (byClass ? dataset_.firstClassOf(index) : 0);
    if (!isFilled[place]) --lacking;
    isFilled[place] = true;
  }
  if (lacking == 0) return {};
  const auto first = static_cast<std::size_t>(std::find(isFilled.begin(), isFilled.end(), false) - isFilled.begin());
  const std::string_view split = splitName(first < groups ? Split::Train : Split::Validation);
  const std::string fault =
      byClass ? fmt::format("{} gets no picture of {}, so a reader that numbers its folders would mislabel the others",
                            split, dataset_.classes()[first % groups].name)
              : fmt::format("{} gets no picture, which YOLO needs", split);
  const double enough =
      static_cast<double>(dataset_.classes().size()) * std::ceil(1 / std::min(validation, 1 - validation));
  return {{Severity::Warning, folder_.native(), 0, fmt::format("{}; a count of {:.0f} is enough", fault, enough)}};
}

void SetFolder::describe() const {
  for (const auto& [output, text] : descriptions_) output.write(text);
}

std::string SetFolder::pictureName(std::uint64_t index) const {
  const std::string_view split = splitName(dataset_.splitOf(index));
  const std::string place = layout_ == Layout::Folders
                                ? fmt::format("{}/{}", split, dataset_.classes()[dataset_.firstClassOf(index)].name)
                                : fmt::format("images/{}", split);
  return fmt::format("{}/{}.{}", place, stemOf(index), batch::formatExtension(format_));
}

batch::PictureFiles SetFolder::filesOf(std::uint64_t index) const {
  const auto buffer = [&](bool isWanted, std::string_view name) {
    return isWanted ? folder_ / "buffers" / fmt::format("{}.{}.npy", stemOf(index), name) : std::filesystem::path();
  };
  return {folder_ / pictureName(index),
          format_,
          {buffer(buffers_.depth, "depth"), buffer(buffers_.normals, "normals"), buffer(buffers_.ids, "ids"), {}}};
}

void SetFolder::noteFiles(std::uint64_t index, guard::Leftovers& leftovers) const {
  for (const std::filesystem::path& path : filesOf(index).all()) leftovers.noteWritten(path);
  leftovers.noteWritten(recordPath(index));
  if (layout_ == Layout::Yolo) leftovers.noteWritten(labelPath(index));
}

std::filesystem::path SetFolder::recordPath(std::uint64_t index) const {
  return folder_ / kRecordsFolder / (stemOf(index) + ".json");
}

std::filesystem::path SetFolder::labelPath(std::uint64_t index) const {
  if (layout_ != Layout::Yolo) return {};
  return folder_ / "labels" / splitName(dataset_.splitOf(index)) / (stemOf(index) + ".txt");
}

std::optional<Record> SetFolder::readRecord(std::uint64_t index) const {
  std::optional<Record> record = parseRecord(contentOf(recordPath(index)).value_or(""));
  if (record && record->set != fingerprint_) record.reset();
  return record;
}

std::optional<Record> SetFolder::findWhole(std::uint64_t index) const {
  std::optional<Record> record = readRecord(index);
  if (!record || !batch::areWhole(filesOf(index))) return std::nullopt;
  if (layout_ == Layout::Yolo) {
    const std::optional<std::string> lines = contentOf(labelPath(index));
    if (!lines || static_cast<std::size_t>(std::ranges::count(*lines, '\n')) != record->annotations.size())
      return std::nullopt;
  }
  return record;
}

void SetFolder::write(std::uint64_t index, const Sample& sample, const PictureOptions& options) const {
  const batch::PictureOutputs pictures = batch::claimPictureFiles(*guard_, filesOf(index));
  const guard::Output labels = guard_->claim(labelPath(index), kYoloLabelsKind);
  const guard::Output record = guard_->claim(recordPath(index), kRecordKind);
  batch::writePictureFiles(sample.rendering, pictures, options);
  if (labels) labels.write(yoloLabels(sample));
  record.write(recordOf(sample, index, dataset_.splitOf(index), pictureName(index), fingerprint_).json());
}

void SetFolder::gather(const std::function<bool()>& cancelled, guard::Leftovers& leftovers) const {
  if (layout_ != Layout::Coco) return;
  leftovers.noteWritten(cocoFiles_.front().path());
  for (const Split split : {Split::Train, Split::Validation}) {
    cocoFiles_.at(static_cast<std::size_t>(split)).stream([&](const ByteSink& sink) {
      const auto writeArray = [&](std::string_view key, const auto& itemsOf) {
        constexpr std::size_t kBytesAtOnce = std::size_t{1} << 16U;
        std::string text = fmt::format(",\n\"{}\": [", key);
        std::string_view separator = "\n";
        for (std::uint64_t index = 0; index < dataset_.size(); ++index) {
          throwIfCancelled(cancelled);
          const std::optional<Record> record = dataset_.splitOf(index) == split ? readRecord(index) : std::nullopt;
          if (!record) continue;
          for (const std::string& item : itemsOf(*record)) text.append(std::exchange(separator, ",\n")).append(item);
          if (text.size() >= kBytesAtOnce) sink(std::exchange(text, {}));
        }
        sink(text + "]");
      };
      sink(fmt::format("{},\n\"licenses\": [],\n\"categories\": {}", kCocoStart, cocoCategories(dataset_.classes())));
      writeArray("images", [](const Record& record) { return std::vector{record.image}; });
      writeArray("annotations", [](const Record& record) { return record.annotations; });
      sink("}\n");
    });
  }
}

}  // namespace brickshot::dataset
