#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "apps/diff/outcome.hpp"

namespace brickshot::diff {

/// Stated in the JSON and JUnit reports. Members may be added without raising it.
constexpr int kReportVersion = 1;

struct Report {
  /// "diff" or "suite".
  std::string command;
  /// What was compared, as the user named it.
  std::string expected;
  std::string actual;
  /// Worst first.
  std::vector<Outcome> outcomes;

  [[nodiscard]] bool ok() const;
};

/// Such as "12 images: 2 changed, 1 added, 9 passed".
std::string summaryLine(const Report& report);

/// A line for each image that did not pass (for all of them if `verbose`), and then the summary.
std::string textReport(const Report& report, bool verbose);
std::string jsonReport(const Report& report);
std::string junitReport(const Report& report);

/// One page that needs no other file. It holds the images of the worst outcomes, up to about `pictureBytes`, and
/// reads them now, so call it before accepting changes.
std::string htmlReport(const Report& report, std::uint64_t pictureBytes, const Limits& limits);

}  // namespace brickshot::diff
