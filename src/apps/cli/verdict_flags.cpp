#include "apps/cli/verdict_flags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "apps/cli/shared_flags.hpp"
#include "support/files.hpp"
#include "support/parallel.hpp"
#include "support/paths.hpp"

namespace brickshot::cli {
namespace {

struct NamedOutput {
  std::string_view flag;
  std::string path;
};

std::array<NamedOutput, 4> outputsOf(const VerdictFlags& flags) {
  return {{{"--output", flags.output}, {"--json", flags.json}, {"--junit", flags.junit}, {"--html", flags.html}}};
}

void addCriterionFlag(CommandLine& line, const diff::Criterion& criterion, diff::Criteria& target) {
  const std::string flag = fmt::format("--{}", criterion.name);
  const std::string names = criterion.alias.empty() ? flag : fmt::format("{},--{}", flag, criterion.alias);
  const auto set = [&criterion, &target, flag](const std::string& text) { criterion.store(target, flag, text); };
  if (criterion.valueName.empty()) {
    line.flag(names, std::string(criterion.help), set);
  } else {
    line.option(names, std::string(criterion.valueName), std::string(criterion.help), set);
  }
}

void printVerdict(const VerdictFlags& flags, const diff::Report& report) {
  const std::string text = diff::textReport(report, flags.verbose);
  const bool stdoutTaken = std::ranges::count(outputsOf(flags), "-", &NamedOutput::path) > 0;
  if (stdoutTaken) {
    fmt::print(stderr, "{}", text);
  } else {
    writeOutput("-", text);
  }
}

}  // namespace

void VerdictFlags::addTo(CommandLine& line) {
  line.group("What may differ (by default, nothing)");
  for (const diff::Criterion& criterion : diff::allCriteria()) addCriterionFlag(line, criterion, criteria);
  line.group("Results");
  line.option("--json", "FILE", "Write a JSON report; - is standard output", json);
  line.option("--junit", "FILE", "Write a JUnit XML report", junit);
  line.option("--html", "FILE", "Write one page that shows the changes, worst first", html);
  addBytesFlag(line, "--html-size", "How much of the page images may take", htmlBytes);
  line.flag("-q,--quiet", "Print nothing but errors", quiet);
  line.flag("-v,--verbose", "Also list what passed", verbose);
  line.flag("--update", "Accept the changes: write each image that did not pass over the expected one", update);
}

void VerdictFlags::checkOutputs() const {
  const auto outputs = outputsOf(*this);
  for (std::size_t second = 1; second < outputs.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      if (!isSamePath(outputs[first].path, outputs[second].path)) continue;
      throw Error(ErrorKind::BadOption, fmt::format("{} and {} both name '{}'", outputs[first].flag,
                                                    outputs[second].flag, outputs[first].path));
    }
  }
  protect(criteria.maskPath);
}

void VerdictFlags::protect(const std::filesystem::path& input) const {
  for (const NamedOutput& named : outputsOf(*this)) refuseToOverwrite(named.path, input);
}

int VerdictFlags::conclude(diff::Report report, const Limits& limits) const {
  std::vector<diff::Outcome>& outcomes = report.outcomes;
  diff::sortWorstFirst(outcomes);
  if (!html.empty()) writeOutput(html, diff::htmlReport(report, htmlBytes, limits));
  if (update) {
    parallelFor(outcomes.size(), true, [&](std::size_t index) { diff::acceptChange(outcomes[index], prune, limits); });
  }
  if (!json.empty()) writeOutput(json, diff::jsonReport(report));
  if (!junit.empty()) writeOutput(junit, diff::junitReport(report));
  // A lone unreadable pair has no result to print, only an error.
  const auto isUnreadable = [](const diff::Outcome& outcome) {
    return !outcome.ok() && outcome.status == diff::Status::Unreadable;
  };
  const auto unreadable = std::ranges::find_if(outcomes, isUnreadable);
  if (!quiet && (outcomes.size() > 1 || unreadable == outcomes.end())) printVerdict(*this, report);
  if (unreadable == outcomes.end()) return report.ok() ? kSuccess : kFailure;
  const auto others = std::ranges::count_if(outcomes, isUnreadable) - 1;
  throw Error(ErrorKind::BadInput,
              others == 0 ? unreadable->message : fmt::format("{} (and {} more)", unreadable->message, others));
}

}  // namespace brickshot::cli
