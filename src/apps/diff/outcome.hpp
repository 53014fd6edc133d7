#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "apps/diff/criteria.hpp"
#include "apps/diff/pairs.hpp"
#include "apps/guard/guard.hpp"

// What became of each image, for `diff` and `suite` alike.
namespace brickshot::diff {

/// From worst to best.
enum class Status {
  Unreadable,  ///< An image or its mask cannot be used.
  Failed,      ///< A suite's scene gave no picture, or shows the wrong things.
  Missing,     ///< There is no actual image.
  Resized,
  Changed,
  Added,  ///< There is no expected image.
  Passed,
};

/// The reports' words for them, in that order.
constexpr std::array<std::string_view, 7> kStatusNames{"unreadable", "failed", "missing", "resized",
                                                       "changed",    "added",  "passed"};

constexpr std::string_view nameOf(Status status) {
  return kStatusNames.at(static_cast<std::size_t>(status));
}

struct Outcome {
  Pair pair;
  Criteria criteria;
  Status status = Status::Passed;
  /// One line.
  std::string message = {};
  /// Any number of lines more, such as what a renderer printed.
  std::string details = {};
  std::optional<Comparison> comparison = {};
  /// Where the difference image was written, if it was.
  std::filesystem::path differencePath = {};
  /// The expected image was replaced, made or removed to match the actual one.
  bool updated = false;

  [[nodiscard]] bool ok() const { return status == Status::Passed || updated; }
};

/// A fault in the images makes the outcome Unreadable, and is not thrown. `difference` is as for compareImages.
Outcome judgePair(Pair pair, Criteria criteria, const Limits& limits, Image* difference = nullptr);

/// The difference image of a pair that was compared. It is empty if their shapes are too unlike. Throws Error.
Image drawDifference(const Outcome& outcome, const Limits& limits);

/// Writes the difference image, unless it is empty, and notes where. Throws Error.
void saveDifference(Outcome& outcome, const Image& difference, const guard::Output& output);

/// By status; within one, by falling share, then by falling worst difference, then by name.
void sortWorstFirst(std::vector<Outcome>& outcomes);

/// Copies the actual file over the expected one for each pair that did not pass and whose actual one is a sound PNG.
/// With `prune`, also removes each expected file that has no actual one. Throws Error, and if it is the guard that
/// refuses, nothing has been changed.
void acceptChanges(std::vector<Outcome>& outcomes, bool prune, const Limits& limits, guard::Guard& guard);

}  // namespace brickshot::diff
