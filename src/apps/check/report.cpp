#include "apps/check/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <tuple>

#include "apps/check/picture.hpp"
#include "apps/common/json.hpp"
#include "support/strings.hpp"

namespace brickshot::check {
namespace {

constexpr int kReportVersion = 1;

struct Counts {
  std::size_t clean = 0;
  std::size_t faulty = 0;
  std::size_t unreadable = 0;
  /// Without those that an earlier input had too.
  std::vector<const Finding*> distinct;
  std::vector<const Finding*> distinctNotes;
};

Counts countsOf(std::span<const Verdict> verdicts) {
  Counts counts;
  std::set<std::tuple<std::string_view, std::uint32_t, Finding::Kind>> seen;
  for (const Verdict& verdict : verdicts) {
    ++(!verdict.error.empty() ? counts.unreadable : verdict.findings.empty() ? counts.clean : counts.faulty);
    for (const Finding& finding : verdict.findings) {
      if (seen.emplace(finding.file, finding.line, finding.kind).second) counts.distinct.push_back(&finding);
    }
    for (const Finding& note : verdict.notes) {
      if (seen.emplace(note.file, note.line, note.kind).second) counts.distinctNotes.push_back(&note);
    }
  }
  return counts;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

double hundredths(double value) {
  return std::round(value * 100) / 100 + 0.0;
}

std::string findingText(const Finding& finding, std::string_view mark = "") {
  std::string text =
      printable(fmt::format("{}:{}: {}{}: {}", finding.file, finding.line, mark, nameOf(finding.kind), finding.text)) +
      '\n';
  for (auto link = finding.chain.rbegin(); link != finding.chain.rend(); ++link)
    text += printable(fmt::format("    via {}:{} ({})", link->file, link->line, excerpt(link->name))) + '\n';
  return text;
}

std::string linkJson(const Finding::Link& link) {
  return JsonObject().text("file", link.file).integer("line", link.line).text("name", link.name).str();
}

std::string findingJson(const Finding& finding) {
  JsonObject json;
  json.text("kind", nameOf(finding.kind))
      .text("file", finding.file)
      .integer("line", finding.line)
      .text("message", finding.text)
      .raw("chain", jsonArray(finding.chain, linkJson));
  if (finding.spot) {
    const auto rounded = [](double value) { return jsonNumber(hundredths(value)); };
    const View view = viewFrom(finding.spot->towardsEye);
    json.raw("position", jsonArray(finding.spot->position, rounded))
        .raw("view", jsonArray(std::array{view.latitude, view.longitude}, rounded));
  }
  return json.str();
}

std::string verdictJson(const Verdict& verdict) {
  JsonObject json;
  json.text("input", verdict.input);
  if (verdict.error.empty()) {
    json.text("status", verdict.findings.empty() ? "clean" : "faulty").boolean("certified", verdict.certified);
  } else {
    json.text("status", "unreadable").text("error", verdict.error);
  }
  json.raw("findings", jsonArray(verdict.findings, findingJson));
  if (!verdict.notes.empty()) json.raw("notes", jsonArray(verdict.notes, findingJson));
  if (!verdict.picture.empty()) json.text("picture", verdict.picture);
  return json.str();
}

}  // namespace

std::string_view nameOf(Finding::Kind kind) {
  constexpr std::array<std::string_view, 13> kNames{
      "reversed-face",    "inside-out",      "open-surface",    "bfc-statement", "bow-tie-quad",
      "concave-quad",     "warped-quad",     "degenerate-quad", "incomplete",    "degenerate-triangle",
      "zero-length-line", "singular-matrix", "unknown-color"};
  return kNames[static_cast<std::size_t>(kind)];
}

std::string textReport(std::span<const Verdict> verdicts) {
  const Counts counts = countsOf(verdicts);
  std::string text;
  for (const Finding* finding : counts.distinct) text += findingText(*finding);
  for (const Finding* note : counts.distinctNotes) text += findingText(*note, "note: ");
  if (counts.unreadable == verdicts.size()) return text;
  const std::string checked = counted(counts.clean + counts.faulty, "file");
  text += counts.faulty == 0
              ? fmt::format("no findings in {}", checked)
              : fmt::format("{} in {} of {}", counted(counts.distinct.size(), "finding"), counts.faulty, checked);
  if (!counts.distinctNotes.empty()) text += "; " + counted(counts.distinctNotes.size(), "note");
  if (counts.unreadable > 0) text += fmt::format("; {} more could not be checked", counts.unreadable);
  return text + '\n';
}

std::string jsonReport(std::span<const Verdict> verdicts) {
  const Counts counts = countsOf(verdicts);
  std::string inputs;
  for (const Verdict& verdict : verdicts) inputs += (inputs.empty() ? "\n  " : ",\n  ") + verdictJson(verdict);
  JsonObject totals;
  totals.integer("clean", counts.clean)
      .integer("faulty", counts.faulty)
      .integer("unreadable", counts.unreadable)
      .integer("findings", counts.distinct.size());
  if (!counts.distinctNotes.empty()) totals.integer("notes", counts.distinctNotes.size());
  return JsonObject()
             .integer("version", kReportVersion)
             .text("command", "check")
             .boolean("ok", counts.clean == verdicts.size())
             .raw("counts", totals.str())
             .raw("inputs", "[" + inputs + "\n]")
             .str() +
         '\n';
}

}  // namespace brickshot::check
