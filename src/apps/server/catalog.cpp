#include "apps/server/catalog.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <tuple>

#include "apps/common/json.hpp"
#include "brickshot/diagnostics.hpp"
#include "support/strings.hpp"

namespace brickshot::server {
namespace {

constexpr std::size_t kLongestSearch = 200;

/// Titles are padded into columns: "Brick  2 x  4".
std::string singleSpaced(std::string_view text) {
  std::string result;
  for (const std::string_view word : split(text, ' ')) {
    if (word.empty()) continue;
    if (!result.empty()) result += ' ';
    result += word;
  }
  return result;
}

/// In lower case, with "2 x 4" as the one word "2x4", and with a space on each side.
std::string searchable(std::string_view text) {
  std::string result = ' ' + toLower(singleSpaced(text)) + ' ';
  const auto isDigit = [](char c) { return c >= '0' && c <= '9'; };
  for (std::size_t at = result.find(" x ", 1); at != std::string::npos; at = result.find(" x ", at + 1)) {
    if (isDigit(result[at - 1]) && isDigit(result[at + 3])) result.replace(at, 3, "x");
  }
  return result;
}

std::string_view withoutDatSuffix(std::string_view name) {
  return name.substr(0, name.size() - (toLower(name).ends_with(".dat") ? 4 : 0));
}

/// Nothing if the system failed to read the file, which may go better next time.
std::optional<std::string> readableTitle(const Library& library, const std::string& name) {
  try {
    return singleSpaced(library.partTitle(name));
  } catch (const Error& error) {
    // Its own picture will report the cause; one bad file must not end all searching.
    return error.kind() == ErrorKind::Io ? std::nullopt : std::optional<std::string>("");
  }
}

}  // namespace

std::shared_ptr<const std::vector<Catalog::Part>> Catalog::parts() {
  const std::lock_guard lock(mutex_);
  // Searches under way keep the list that they began with.
  std::shared_ptr<std::vector<Part>> parts;
  if (!hasTitles_) {
    parts = std::make_shared<std::vector<Part>>();
    for (const std::string& file : library_.partNames()) {
      const std::string name(withoutDatSuffix(file));
      unread_.emplace(parts->size(), file);
      parts->push_back({name, "", searchable(name)});
    }
  }
  std::erase_if(unread_, [&](const auto& unread) {
    const std::optional<std::string> title = readableTitle(library_, unread.second);
    if (!title) return false;
    if (!parts) parts = std::make_shared<std::vector<Part>>(*parts_);
    Part& part = (*parts)[unread.first];
    part.title = *title;
    part.text = searchable(part.name + ' ' + part.title);
    return true;
  });
  if (parts) parts_ = parts;
  hasTitles_ = true;
  return parts_;
}

std::string Catalog::search(std::string_view words, std::size_t limit) {
  const std::string phrase = searchable(withoutDatSuffix(trim(words.substr(0, kLongestSearch))));
  const std::vector<std::string_view> needles = split(trim(phrase), ' ');
  // Its number, then parts in use before those marked as obsolete or aliases, then whole words, then plain titles.
  using Rank = std::tuple<bool, bool, bool, std::size_t, const Part*>;
  std::vector<Rank> ranks;
  const auto all = parts();
  for (const Part& part : *all) {
    const auto holds = [&part](std::string_view needle) { return part.text.find(needle) != std::string::npos; };
    if (!std::ranges::all_of(needles, holds)) continue;
    const bool marked = part.title.find_first_of("~=_|") == 0;
    ranks.emplace_back(!part.text.starts_with(phrase), marked, !holds(phrase), part.title.size(), &part);
  }
  const std::size_t total = ranks.size();
  std::ranges::sort(ranks);
  ranks.resize(std::min(total, limit));
  const std::string list = jsonArray(ranks, [](const Rank& rank) {
    const Part& part = *std::get<const Part*>(rank);
    return JsonObject().text("name", part.name).text("title", part.title).str();
  });
  return JsonObject().integer("total", total).raw("parts", list).str() + '\n';
}

std::string Catalog::colors() const {
  const std::string list = jsonArray(library_.colors(), [](const NamedColor& color) {
    return JsonObject()
        .integer("code", color.code)
        .text("name", color.name)
        .text("value", fmt::format("#{:02X}{:02X}{:02X}", color.value.r, color.value.g, color.value.b))
        .integer("alpha", int{color.value.a})
        .str();
  });
  return JsonObject().raw("colors", list).str() + '\n';
}

}  // namespace brickshot::server
