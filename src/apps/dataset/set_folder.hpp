#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "apps/batch/picture_files.hpp"
#include "apps/batch/request.hpp"
#include "apps/dataset/labels.hpp"
#include "apps/dataset/recipe.hpp"
#include "apps/guard/guard.hpp"
#include "apps/guard/leftovers.hpp"

namespace brickshot::dataset {

/// The files of one set. Its const members are thread-safe.
class SetFolder {
 public:
  /// Claims the files that describe the whole set, and touches nothing. The guard must outlive it.
  /// Throws an Error of kind BadOption if the folder holds another set.
  SetFolder(std::filesystem::path folder, Dataset dataset, const Recipe& recipe, batch::BufferChoice buffers,
            guard::Guard& guard);

  /// A warning if the set is so small that readers of its layout would fail, or mislabel it.
  [[nodiscard]] std::vector<Diagnostic> checkSplits(double validation) const;

  /// Writes dataset.json and the like, unless an earlier run or another shard has.
  void describe() const;

  [[nodiscard]] batch::PictureFiles filesOf(std::uint64_t index) const;
  /// Notes the folders in which a killed run may have left half of this picture's files.
  void noteFiles(std::uint64_t index, guard::Leftovers& leftovers) const;
  /// The picture's record, if all its files are whole and of this set.
  [[nodiscard]] std::optional<Record> findWhole(std::uint64_t index) const;
  /// Writes the record last, so that a picture which has one is whole. Throws Error.
  void write(std::uint64_t index, const Sample& sample, const PictureOptions& options) const;

  /// For COCO, gathers the records into one file for each split, holding one at a time. Throws Error.
  void gather(const std::function<bool()>& cancelled, guard::Leftovers& leftovers) const;

 private:
  void requireNoOtherSet(const Recipe& recipe) const;
  /// Within the folder.
  [[nodiscard]] std::string pictureName(std::uint64_t index) const;
  [[nodiscard]] std::filesystem::path recordPath(std::uint64_t index) const;
  /// Empty unless the layout is YOLO.
  [[nodiscard]] std::filesystem::path labelPath(std::uint64_t index) const;
  [[nodiscard]] std::optional<Record> readRecord(std::uint64_t index) const;

  std::filesystem::path folder_;
  Dataset dataset_;
  Layout layout_;
  ImageFormat format_;
  batch::BufferChoice buffers_;
  guard::Guard* guard_;
  std::string fingerprint_;
  /// Each with its text.
  std::vector<std::pair<guard::Output, std::string>> descriptions_;
  /// By split.
  std::array<guard::Output, 2> cocoFiles_;
};

}  // namespace brickshot::dataset
