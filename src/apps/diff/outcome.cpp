#include "apps/diff/outcome.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "brickshot/diagnostics.hpp"
#include "support/files.hpp"

namespace brickshot::diff {
namespace {

Comparison comparePair(const Outcome& outcome, const Limits& limits, Image* difference) {
  const Pair& pair = outcome.pair;
  const std::shared_ptr<const Image> mask = outcome.criteria.maskFor(pair.name, limits);
  CompareOptions options = outcome.criteria.options;
  options.mask = mask.get();
  const std::string expected = pair.expected.read(limits);
  const std::string actual = pair.actual.read(limits);
  return comparePngs({pair.expected.path.native(), expected}, {pair.actual.path.native(), actual}, options, difference,
                     limits.pixels);
}

/// Throws Error unless it is a sound PNG.
void checkSource(const Source& source, const Limits& limits) {
  decodePngFile({source.path.native(), source.read(limits)}, limits.pixels);
}

/// The kind of error that reading it gives, if any.
std::optional<ErrorKind> faultOf(const Source& source, const Limits& limits) {
  try {
    checkSource(source, limits);
    return std::nullopt;
  } catch (const Error& error) {
    return error.kind();
  }
}

void classify(Outcome& outcome, const Limits& limits, Image* difference) {
  if (!outcome.pair.actual.present) {
    outcome.status = Status::Missing;
    outcome.message = "there is no actual image";
  } else if (!outcome.pair.expected.present) {
    checkSource(outcome.pair.actual, limits);
    outcome.status = Status::Added;
    outcome.message = "there is no expected image";
  } else {
    const Comparison& comparison = outcome.comparison.emplace(comparePair(outcome, limits, difference));
    if (!comparison.passed) outcome.status = comparison.resized() ? Status::Resized : Status::Changed;
    outcome.message = describe(comparison);
  }
}

bool canReplaceExpected(const Outcome& outcome, const Limits& limits) {
  if (outcome.status != Status::Unreadable) {
    return outcome.status == Status::Changed || outcome.status == Status::Resized || outcome.status == Status::Added;
  }
  // A damaged expected image is mended. One that is only too large, or has a wrong mask, may be right as it is.
  return faultOf(outcome.pair.expected, limits) == ErrorKind::BadInput && !faultOf(outcome.pair.actual, limits) &&
         hasPngExtension(outcome.pair.expected.path.native());
}

}  // namespace

Outcome judgePair(Pair pair, Criteria criteria, const Limits& limits, Image* difference) {
  Outcome outcome{std::move(pair), std::move(criteria)};
  try {
    classify(outcome, limits, difference);
  } catch (const Error& error) {
    outcome.status = Status::Unreadable;
    outcome.message = error.what();
  }
  return outcome;
}

Image drawDifference(const Outcome& outcome, const Limits& limits) {
  Image difference;
  comparePair(outcome, limits, &difference);
  return difference;
}

void saveDifference(Outcome& outcome, const Image& difference, const std::filesystem::path& path) {
  if (difference.pixels().empty()) return;
  saveImage(difference, path);
  outcome.differencePath = path;
}

void sortWorstFirst(std::vector<Outcome>& outcomes) {
  const auto rank = [](const Outcome& outcome) {
    const Comparison comparison = outcome.comparison.value_or(Comparison());
    return std::tuple(outcome.status, -comparison.share(), -comparison.worst, std::string_view(outcome.pair.name));
  };
  std::ranges::sort(outcomes, {}, rank);
}

void acceptChange(Outcome& outcome, bool prune, const Limits& limits) {
  const std::filesystem::path& path = outcome.pair.expected.path;
  if (canReplaceExpected(outcome, limits)) {
    writeOutput(path, outcome.pair.actual.read(limits));
    outcome.updated = true;
  } else if (prune && outcome.status == Status::Missing) {
    std::error_code error;
    std::filesystem::remove(path, error);
    if (error) throw Error(ErrorKind::Io, fmt::format("{}: cannot remove: {}", path.native(), error.message()));
    outcome.updated = true;
  }
}

}  // namespace brickshot::diff
