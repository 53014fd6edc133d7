#include "apps/common/flag_wording.hpp"

#include <array>
#include <utility>

namespace brickshot {

std::string withFlags(std::string_view message) {
  std::string text(message);
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> kPhrases{
      {{"with a library root or", "with --library or"},
       {"only with setLimit", "only on the command line"},
       {"its password in LoadOptions", "its password in BRICKSHOT_PASSWORD"}}};
  for (const auto& [ofLibrary, ofPrograms] : kPhrases) {
    for (std::size_t at = text.find(ofLibrary); at != std::string::npos; at = text.find(ofLibrary, at))
      text.replace(at, ofLibrary.size(), ofPrograms);
  }
  constexpr std::string_view kOpening = "the option '";
  for (std::size_t at = text.find(kOpening); at != std::string::npos; at = text.find(kOpening, at + 1)) {
    const std::size_t name = at + kOpening.size();
    const std::size_t end = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz-", name);
    if (end == name || end == std::string::npos || text[end] != '\'') continue;
    text.erase(end, 1);
    text.replace(at, kOpening.size(), "--");
  }
  return text;
}

}  // namespace brickshot
