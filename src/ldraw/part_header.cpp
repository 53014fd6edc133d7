#include "ldraw/part_header.hpp"

#include <utility>

#include "ldraw/header.hpp"
#include "ldraw/names.hpp"

// The LDraw.org header specification, https://www.ldraw.org/article/398.html, and that of !CATEGORY and !KEYWORDS.
namespace brickshot::ldraw {
namespace {

/// From the words after the "1".
std::string referencedName(Words words) {
  words.next();
  std::array<double, 12> placement{};
  return words.numbers(placement) ? nameKey(words.rest()) : "";
}

std::string firstWordOfTitle(std::string_view title) {
  title.remove_prefix(std::min(title.find_first_not_of("~=_| "), title.size()));
  return std::string(Words(title).next());
}

/// Returns whether it marks an alias.
bool readPartType(Words words, PartInfo& info) {
  const std::string type = toLower(words.next());
  info.shortcut = type.ends_with("shortcut");
  bool isAlias = false;
  while (!words.done()) {
    const std::string word = toLower(words.next());
    isAlias = isAlias || word == "alias";
    info.official = info.official || ((word == "update" || word == "original") && !type.starts_with("unofficial"));
  }
  return isAlias;
}

}  // namespace

bool holdsWholeHeader(std::string_view start) {
  for (Lines lines(start.substr(0, start.rfind('\n') + 1)); !lines.done();) {
    Words words(lines.next());
    if (!words.done() && !words.accept("0")) return true;
  }
  return false;
}

PartInfo readPartHeader(std::string_view text) {
  PartInfo info;
  bool isAlias = false;
  bool first = true;
  std::string target;
  for (Lines lines(text); !lines.done();) {
    Words words(lines.next());
    if (words.done()) continue;
    if (!words.accept("0")) {
      if (words.accept("1")) target = referencedName(words);
      break;
    }
    if (words.accept("FILE")) continue;
    if (std::exchange(first, false) && isTitle(words)) {
      info.title = excerpt(words.rest());
    } else if (words.accept("Author:")) {
      info.author = words.rest();
    } else if (words.accept("!CATEGORY")) {
      info.category = words.rest();
    } else if (words.accept("!LDRAW_ORG")) {
      isAlias = readPartType(words, info);
    } else if (words.accept("!KEYWORDS")) {
      for (const std::string_view keyword : split(words.rest(), ',')) {
        if (!keyword.empty()) info.keywords.emplace_back(keyword);
      }
    }
  }
  const std::string title = toLower(info.title);
  const bool isMoved = title.starts_with("~moved to");
  if (isMoved) info.movedTo = target;
  if (!isMoved && (isAlias || title.starts_with('='))) info.aliasOf = target;
  if (isMoved) info.category.clear();
  if (info.category.empty() && !isMoved) info.category = firstWordOfTitle(info.title);
  info.obsolete = isMoved || info.category == "Obsolete" || title.find("obsolete") != std::string::npos;
  return info;
}

}  // namespace brickshot::ldraw
