#include "library/studio_hidden.hpp"

#include <optional>

#include "ldraw/words.hpp"

namespace brickshot::library {
namespace {

struct FlaggedReference {
  std::string_view matrixAndName;
  bool hidden = false;
};

/// The next "1 colour ...", "10 colour hidden 0 ..." or "11 colour id hidden 0 ...".
std::optional<FlaggedReference> nextFlaggedReference(ldraw::Lines& lines) {
  while (!lines.done()) {
    ldraw::Words words(lines.next());
    const std::string_view type = words.next();
    if (type != "1" && type != "10" && type != "11") continue;
    words.next();
    if (type == "1") return FlaggedReference{words.rest()};
    if (type == "11") words.next();
    const bool hidden = words.next() == "True";
    words.next();
    return FlaggedReference{words.rest(), hidden};
  }
  return std::nullopt;
}

}  // namespace

std::string withHiddenPartsMarked(std::string model, std::string_view flagged) {
  if (flagged.find("True") == std::string_view::npos) return model;
  ldraw::Lines flaggedLines(flagged);
  std::string marked;
  for (ldraw::Lines lines(model); !lines.done();) {
    const std::string_view line = lines.next();
    if (ldraw::Words words(line); words.accept("1")) {
      words.next();
      const std::optional<FlaggedReference> twin = nextFlaggedReference(flaggedLines);
      // Another program has edited one of the two, so the flags may be those of other parts.
      if (!twin || twin->matrixAndName != words.rest()) return model;
      if (twin->hidden) marked += "0 MLCAD HIDE ";
    }
    marked.append(line).append("\n");
  }
  return marked;
}

}  // namespace brickshot::library
