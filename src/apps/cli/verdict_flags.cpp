#include "apps/cli/verdict_flags.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "apps/cli/shared_flags.hpp"
#include "support/files.hpp"

namespace brickshot::cli {
namespace {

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

void printVerdict(const VerdictFlags& flags, const VerdictOutputs& outputs, const diff::Report& report) {
  const std::string text = diff::textReport(report, flags.verbose);
  const bool stdoutTaken =
      flags.output == "-" || outputs.json.path() == "-" || outputs.junit.path() == "-" || outputs.html.path() == "-";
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
  addForceFlag(line, force);
}

VerdictOutputs VerdictFlags::claimReports(guard::Guard& guard) const {
  return {guard.claim(json, guard::kJson, "--json"), guard.claim(junit, guard::kJunit, "--junit"),
          guard.claim(html, guard::kHtml, "--html")};
}

int VerdictFlags::conclude(diff::Report report, const Limits& limits, guard::Guard& guard,
                           const VerdictOutputs& outputs) const {
  std::vector<diff::Outcome>& outcomes = report.outcomes;
  diff::sortWorstFirst(outcomes);
  if (outputs.html) outputs.html.write(diff::htmlReport(report, htmlBytes, limits));
  if (update) diff::acceptChanges(outcomes, prune, limits, guard);
  if (outputs.json) outputs.json.write(diff::jsonReport(report));
  if (outputs.junit) outputs.junit.write(diff::junitReport(report));
  // A lone unreadable pair has no result to print, only an error.
  const auto isUnreadable = [](const diff::Outcome& outcome) {
    return !outcome.ok() && outcome.status == diff::Status::Unreadable;
  };
  const auto unreadable = std::ranges::find_if(outcomes, isUnreadable);
  if (!quiet && (outcomes.size() > 1 || unreadable == outcomes.end())) printVerdict(*this, outputs, report);
  if (unreadable == outcomes.end()) return report.ok() ? kSuccess : kFailure;
  const auto others = std::ranges::count_if(outcomes, isUnreadable) - 1;
  throw Error(ErrorKind::BadInput,
              others == 0 ? unreadable->message : fmt::format("{} (and {} more)", unreadable->message, others));
}

}  // namespace brickshot::cli
