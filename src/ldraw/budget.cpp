#include "ldraw/budget.hpp"

#include "ldraw/words.hpp"
#include "support/limit.hpp"

namespace brickshot::ldraw {

Census Census::of(std::string_view text) {
  Census census;
  for (Lines lines(text); !lines.done();) {
    const std::string_view line = lines.next();
    if (line.size() > 1 && line[0] >= '1' && line[0] <= '5' && line[1] == ' ') {
      ++census.commands;
      census.references += line[0] == '1' ? 1 : 0;
      continue;
    }
    Words words(line);
    std::string_view word = words.next();
    bool isMeta = false;
    while (word == "0") {
      word = words.next();
      isMeta = word != "!:" && word != "GHOST";
      if (isMeta) break;
      word = words.next();
    }
    if (!isMeta) {
      census.commands += word.size() == 1 && word[0] >= '1' && word[0] <= '5' ? 1 : 0;
      census.references += word == "1" ? 1 : 0;
    } else if (word == "!TEXMAP" || equalsIgnoringCase(word, "!COLOUR")) {
      ++census.definitions;
    } else if (word == "STEP" || word == "ROTSTEP" || word == "CLEAR" || word == "BUFEXCHG") {
      ++census.events;
    }
  }
  return census;
}

void Budget::spend(std::uint64_t cost) {
  if ((spent_ += cost) > limits_.meshElements) throwMeshLimit(label_, limits_);
}

void Budget::spend(const Census& census) {
  spend(census.commands - census.references + census.references * kReference + census.definitions * kDefinition +
        census.events * kEvent);
}

void throwMeshLimit(const std::string& label, const Limits& limits) {
  throwLimit(label, limits.meshElements, "polygons, lines and references in memory", "max-mesh-elements");
}

}  // namespace brickshot::ldraw
