#include "apps/batch/html_index.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/markup.hpp"

namespace brickshot::batch {
namespace {

constexpr std::string_view kIndexStyle = R"(
body { margin: 16px; font: 13px/1.35 system-ui, sans-serif; color: #14181e; background: #fff; }
h1 { margin: 0 0 4px; font-size: 20px; }
nav { margin: 12px 0; color: #555c68; }
nav a { margin-left: 12px; }
main { display: grid; grid-template-columns: repeat(auto-fill, var(--width)); gap: 14px 10px; }
figure { margin: 0; overflow-wrap: anywhere; }
figure img, figure div { display: block; width: var(--width); height: var(--height); object-fit: scale-down;
                         background: #e2e7ed; border-radius: 4px; }
figcaption { margin-top: 4px; color: #555c68; }
figcaption b { display: block; color: #14181e; }
em { color: #be1414; font-style: normal; }
)";

std::string relativeUrl(const std::filesystem::path& target, const std::filesystem::path& folder) {
  const std::filesystem::path path = std::filesystem::absolute(target).lexically_normal().lexically_relative(folder);
  std::string url;
  for (const char c : path.native()) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '-' && c <= '9') || c == '_';
    url += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return url;
}

std::string figureOf(const SheetCell& cell, const std::filesystem::path& folder) {
  const std::string label = escapeMarkup(cell.label);
  const bool failed = cell.status == JobStatus::Failed;
  const std::string picture = !hasPicture(cell.status)
                                  ? "<div></div>"
                                  : fmt::format(R"(<a href="{0}"><img src="{0}" alt="{1}" loading="lazy"></a>)",
                                                relativeUrl(cell.picture, folder), label);
  const bool faulty = failed || cell.status == JobStatus::Incomplete;
  return fmt::format("<figure>{}<figcaption><b>{}</b>{}{}</figcaption></figure>\n", picture, label,
                     faulty ? fmt::format("<em>{}:</em> ", toString(cell.status)) : "", escapeMarkup(cell.note));
}

}  // namespace

std::string htmlIndexPage(std::span<const SheetCell> cells, std::pair<int, int> box,
                          std::span<const std::filesystem::path> pages, std::size_t page) {
  const auto folder = std::filesystem::absolute(pages[page]).lexically_normal().parent_path();
  std::string navigation = fmt::format("<nav>Pictures: {}", cells.size());
  if (pages.size() > 1) navigation += fmt::format(", on page {} of {}", page + 1, pages.size());
  if (page > 0) navigation += fmt::format(R"( <a href="{}">Previous</a>)", relativeUrl(pages[page - 1], folder));
  if (page + 1 < pages.size())
    navigation += fmt::format(R"( <a href="{}">Next</a>)", relativeUrl(pages[page + 1], folder));
  navigation += "</nav>\n";

  std::string html = fmt::format(
      "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{0}</title>\n"
      "<style>\n:root {{ --width: {1}px; --height: {2}px; }}{3}</style>\n<h1>{0}</h1>\n{4}<main>\n",
      escapeMarkup(pages.front().stem().native()), std::max(box.first, 112), box.second, kIndexStyle, navigation);
  for (const SheetCell& cell : cells) html += figureOf(cell, folder);
  return html + "</main>\n" + (pages.size() > 1 ? navigation : "") + "</html>\n";
}

}  // namespace brickshot::batch
