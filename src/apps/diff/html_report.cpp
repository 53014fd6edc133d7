#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "apps/diff/report.hpp"
#include "brickshot/diagnostics.hpp"
#include "support/markup.hpp"
#include "support/parallel.hpp"

namespace brickshot::embedded {
std::string_view reportPage();
std::string_view reportScript();
std::string_view reportStyle();
}  // namespace brickshot::embedded

namespace brickshot::diff {
namespace {

/// How many outcomes' images are prepared at once. It is fixed, so that the page does not depend on the threads.
constexpr std::size_t kOutcomesInRound = 16;

std::string toBase64(std::string_view bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  text.reserve(bytes.size() / 3 * 4 + 4);
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    unsigned bits = 0;
    for (std::size_t index = 0; index < 3; ++index) {
      bits = bits << 8U | (index < group.size() ? static_cast<unsigned char>(group[index]) : 0U);
    }
    for (std::size_t index = 0; index < 4; ++index) {
      text += index <= group.size() ? kDigits[bits >> (18 - 6 * index) & 63U] : '=';
    }
  }
  return text;
}

std::string figureHtml(std::string_view role, const Image& image) {
  if (image.pixels().empty()) return "";
  // Encoding afresh drops gamma and colour profiles, which a browser would apply but the comparison does not.
  return fmt::format(R"(<figure class="{0}"><figcaption>{0} <output></output></figcaption><div class="view">)"
                     R"(<img alt="{0}" width="{1}" height="{2}" loading="lazy" src="data:image/png;base64,{3}">)"
                     "</div></figure>\n",
                     role, image.width(), image.height(), toBase64(encodePng(image)));
}

/// Empty if it is absent or damaged, which the outcome already says.
Image imageIfSound(const Source& source, const Limits& limits) {
  try {
    return source.present ? decodePng(source.read(limits), limits.pixels) : Image();
  } catch (const Error&) {
    return {};
  }
}

std::string figuresHtml(const Outcome& outcome, const Limits& limits) {
  std::string html = figureHtml("expected", imageIfSound(outcome.pair.expected, limits));
  html += figureHtml("actual", imageIfSound(outcome.pair.actual, limits));
  if (outcome.comparison) html += figureHtml("difference", drawDifference(outcome, limits));
  return html;
}

/// The figures of as many outcomes, from the first, as fit.
std::vector<std::string> figuresWithin(std::span<const Outcome> outcomes, std::uint64_t bytes, const Limits& limits) {
  std::vector<std::string> kept;
  while (kept.size() < outcomes.size()) {
    std::vector<std::string> round(std::min(kOutcomesInRound, outcomes.size() - kept.size()));
    parallelFor(round.size(), true,
                [&](std::size_t index) { round[index] = figuresHtml(outcomes[kept.size() + index], limits); });
    for (std::string& figures : round) {
      if (figures.size() > bytes) return kept;
      bytes -= figures.size();
      kept.push_back(std::move(figures));
    }
  }
  return kept;
}

std::string articleHtml(const Outcome& outcome, std::string_view figures) {
  std::string html = fmt::format(R"(<article class="result {}")", nameOf(outcome.status));
  if (outcome.comparison && outcome.comparison->count > 0) {
    const PixelBox& box = outcome.comparison->box;
    html += fmt::format(R"( data-box="{} {} {} {}")", box.left, box.top, box.right, box.bottom);
  }
  html += fmt::format(R"(><header><span class="status">{}</span> <h2 class="name">{}</h2> <p>{}</p></header>)",
                      nameOf(outcome.status), escapeMarkup(outcome.pair.name), escapeMarkup(outcome.message));
  if (!outcome.details.empty()) html += fmt::format("<pre>{}</pre>", escapeMarkup(outcome.details));
  if (!figures.empty()) html += fmt::format("\n<div class=\"panes\">\n{}</div>", figures);
  return html + "</article>\n";
}

std::string failuresHtml(std::span<const Outcome> failures, std::uint64_t pictureBytes, const Limits& limits) {
  const std::vector<std::string> figures = figuresWithin(failures, pictureBytes, limits);
  std::string html;
  for (std::size_t index = 0; index < failures.size(); ++index) {
    if (index == figures.size()) {
      html += fmt::format("<p class=\"note\">The images of the remaining {} are left out; raise --html-size.</p>\n",
                          failures.size() - index);
    }
    html += articleHtml(failures[index], index < figures.size() ? figures[index] : std::string_view());
  }
  return html;
}

std::string passesHtml(std::span<const Outcome> passes) {
  if (passes.empty()) return "";
  std::string html = fmt::format("<details><summary>{} passed</summary><ul>\n", passes.size());
  for (const Outcome& outcome : passes) {
    html += fmt::format("<li class=\"result passed\"><span class=\"name\">{}</span> <span>{}</span></li>\n",
                        escapeMarkup(outcome.pair.name), escapeMarkup(outcome.message));
  }
  return html + "</ul></details>\n";
}

}  // namespace

std::string htmlReport(const Report& report, std::uint64_t pictureBytes, const Limits& limits) {
  const auto firstPass = std::ranges::find(report.outcomes, Status::Passed, &Outcome::status);
  const std::string results = failuresHtml({report.outcomes.begin(), firstPass}, pictureBytes, limits) +
                              passesHtml({firstPass, report.outcomes.end()});
  return fmt::format(fmt::runtime(embedded::reportPage()), fmt::arg("command", report.command),
                     fmt::arg("summary", summaryLine(report)), fmt::arg("expected", escapeMarkup(report.expected)),
                     fmt::arg("actual", escapeMarkup(report.actual)), fmt::arg("results", results),
                     fmt::arg("style", embedded::reportStyle()), fmt::arg("script", embedded::reportScript()));
}

}  // namespace brickshot::diff
