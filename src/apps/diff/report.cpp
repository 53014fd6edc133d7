#include "apps/diff/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "apps/common/json.hpp"
#include "support/markup.hpp"
#include "support/strings.hpp"

namespace brickshot::diff {
namespace {

template <typename Predicate>
std::ptrdiff_t countOutcomes(const Report& report, Predicate predicate) {
  return std::ranges::count_if(report.outcomes, predicate);
}

std::ptrdiff_t countStatus(const Report& report, std::string_view name) {
  return countOutcomes(report, [name](const Outcome& outcome) { return nameOf(outcome.status) == name; });
}

std::string_view updateNote(const Outcome& outcome) {
  if (!outcome.updated) return "";
  return outcome.status == Status::Missing ? "; removed" : "; updated";
}

std::string statusAndMessage(const Outcome& outcome) {
  return fmt::format("{}: {}{}", nameOf(outcome.status), outcome.message, updateNote(outcome));
}

void addComparisonJson(JsonObject& json, const Comparison& comparison) {
  const auto sizeJson = [](Size size) { return fmt::format("[{}, {}]", size.width, size.height); };
  const PixelBox& box = comparison.box;
  json.raw("expected_size", sizeJson(comparison.expectedSize))
      .raw("actual_size", sizeJson(comparison.actualSize))
      .integer("count", comparison.count)
      .integer("tolerated", comparison.tolerated)
      .integer("object_pixels", comparison.objectPixels)
      .number("share", comparison.share())
      .number("worst", comparison.worst)
      .raw("box",
           comparison.count == 0 ? "null" : fmt::format("[{}, {}, {}, {}]", box.left, box.top, box.right, box.bottom));
}

std::string outcomeJson(const Outcome& outcome) {
  JsonObject json;
  json.text("name", outcome.pair.name)
      .text("status", nameOf(outcome.status))
      .boolean("updated", outcome.updated)
      .text("message", outcome.message);
  if (!outcome.details.empty()) json.text("details", outcome.details);
  if (outcome.comparison) addComparisonJson(json, *outcome.comparison);
  if (!outcome.differencePath.empty()) json.text("difference", outcome.differencePath.native());
  return json.str();
}

bool isJunitError(const Outcome& outcome) {
  return !outcome.ok() && outcome.status == Status::Unreadable;
}

std::string junitCase(const Report& report, const Outcome& outcome) {
  std::string body;
  std::string output = outcome.updated ? statusAndMessage(outcome) + "\n" : "";
  if (!outcome.ok()) {
    body =
        fmt::format("      <{0} type=\"{1}\" message=\"{2}\">{2}{3}</{0}>\n",
                    isJunitError(outcome) ? "error" : "failure", nameOf(outcome.status), escapeMarkup(outcome.message),
                    outcome.details.empty() ? "" : escapeMarkup("\n" + outcome.details));
  }
  // Jenkins and GitLab show the file that such a line names.
  if (!outcome.differencePath.empty()) output += fmt::format("[[ATTACHMENT|{}]]\n", outcome.differencePath.native());
  if (!output.empty()) body += fmt::format("      <system-out>{}</system-out>\n", escapeMarkup(output));
  return fmt::format("    <testcase classname=\"brickshot.{}\" name=\"{}\"{}\n", report.command,
                     escapeMarkup(outcome.pair.name), body.empty() ? "/>" : ">\n" + body + "    </testcase>");
}

}  // namespace

bool Report::ok() const {
  return std::ranges::all_of(outcomes, &Outcome::ok);
}

std::string summaryLine(const Report& report) {
  const std::size_t total = report.outcomes.size();
  std::string line =
      fmt::format("{} {}{}", total, report.command == "suite" ? "scene" : "image", total == 1 ? "" : "s");
  char separator = ':';
  for (const std::string_view name : kStatusNames) {
    const std::ptrdiff_t count = countStatus(report, name);
    if (count > 0) line += fmt::format("{} {} {}", std::exchange(separator, ','), count, name);
  }
  const std::ptrdiff_t updated = countOutcomes(report, &Outcome::updated);
  return updated == 0 ? line : fmt::format("{}; {} updated", line, updated);
}

std::string textReport(const Report& report, bool verbose) {
  std::string text;
  const bool alone = report.outcomes.size() == 1;
  for (const Outcome& outcome : report.outcomes) {
    if (outcome.status == Status::Passed && !verbose && !alone) continue;
    text += printable(outcome.pair.name + ": " + statusAndMessage(outcome)) + "\n";
    for (const std::string_view line : split(outcome.details, '\n')) {
      if (!line.empty()) text += "    " + printable(line) + "\n";
    }
  }
  return alone ? text : text + summaryLine(report) + "\n";
}

std::string jsonReport(const Report& report) {
  JsonObject counts;
  for (const std::string_view name : kStatusNames) counts.integer(name, countStatus(report, name));
  // One result a line suits grep and version control.
  std::string results;
  for (const Outcome& outcome : report.outcomes) results += (results.empty() ? "\n  " : ",\n  ") + outcomeJson(outcome);
  return JsonObject()
             .integer("version", kReportVersion)
             .text("command", report.command)
             .text("expected", report.expected)
             .text("actual", report.actual)
             .boolean("ok", report.ok())
             .raw("counts", counts.str())
             .raw("results", "[" + results + "\n]")
             .str() +
         "\n";
}

std::string junitReport(const Report& report) {
  const std::ptrdiff_t errors = countOutcomes(report, isJunitError);
  const std::ptrdiff_t failures = countOutcomes(report, [](const Outcome& outcome) { return !outcome.ok(); }) - errors;
  std::string xml = fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="{0}" failures="{1}" errors="{2}">
  <testsuite name="brickshot {3}" tests="{0}" failures="{1}" errors="{2}" skipped="0">
    <properties>
      <property name="version" value="{4}"/>
      <property name="expected" value="{5}"/>
      <property name="actual" value="{6}"/>
    </properties>
)",
                                report.outcomes.size(), failures, errors, report.command, kReportVersion,
                                escapeMarkup(report.expected), escapeMarkup(report.actual));
  for (const Outcome& outcome : report.outcomes) xml += junitCase(report, outcome);
  return xml + "  </testsuite>\n</testsuites>\n";
}

}  // namespace brickshot::diff
