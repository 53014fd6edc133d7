#include "apps/diff/criteria.hpp"

#include <fmt/format.h>

#include <array>
#include <limits>

#include "brickshot/option_value.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace brickshot::diff {
namespace {

Option declared(std::string_view label, OptionKind kind, double maximum = 0) {
  return optionNamed(label, kind, {0, maximum});
}

double readShare(std::string_view label, std::string_view text) {
  text = trim(text);
  const bool percent = text.ends_with('%');
  const double whole = percent ? 100 : 1;
  const auto number = parseNumber(trim(text.substr(0, text.size() - (percent ? 1 : 0))));
  if (!number || *number < 0 || *number > whole) {
    throw Error(ErrorKind::BadOption, fmt::format("{}: expected a share from 0 to 1, or a percentage such as 0.5%, "
                                                  "not '{}'",
                                                  label, excerpt(text)));
  }
  return *number / whole;
}

using Text = std::string_view;

// clang-format off
constexpr auto kCriteria = std::to_array<Criterion>({
    {"tolerance", "", "N",
     "How far each channel of a pixel may differ (0 to 255; default 0)",
     [](Criteria& c, Text label, Text text) {
       c.options.tolerance = OptionValue(declared(label, OptionKind::Number, 255), text).number();
     }},
    {"threshold", "", "T",
     "How far a pixel may differ to the eye (0 to 1; default 0); 0.1 passes what is hard to see",
     [](Criteria& c, Text label, Text text) {
       c.options.threshold = OptionValue(declared(label, OptionKind::Number, 1), text).number();
     }},
    {"ignore-aa", "ignore-antialiasing", "",
     "Pass pixels that differ only in how an edge is smoothed",
     [](Criteria& c, Text label, Text text) {
       c.options.ignoreAntiAliasing = OptionValue(declared(label, OptionKind::Switch), text).boolean();
     }},
    {"mask", "ignore-mask", "PATH",
     "A PNG that marks pixels to ignore, in white on black or any paint on clear; or a folder of them, by name",
     [](Criteria& c, Text, Text text) { c.maskPath = text; }},
    {"max-count", "", "N",
     "How many pixels of an image may differ",
     [](Criteria& c, Text label, Text text) {
       const Option option = declared(label, OptionKind::Integer, std::numeric_limits<double>::infinity());
       c.options.maxCount = static_cast<std::uint64_t>(OptionValue(option, text).integer());
     }},
    {"max-share", "", "SHARE",
     "What share of the object may differ, such as 0.005 or 0.5%",
     [](Criteria& c, Text label, Text text) { c.options.maxShare = readShare(label, text); }},
});
// clang-format on

}  // namespace

void Criteria::loadMask(const Limits& limits) {
  sharedMask = nullptr;
  std::error_code ignored;
  if (maskPath.empty() || std::filesystem::is_directory(maskPath, ignored)) return;
  const std::string bytes = readInput(maskPath, limits.fileBytes);
  sharedMask = std::make_shared<Image>(decodePngFile({maskPath.native(), bytes}, limits.pixels));
}

std::filesystem::path Criteria::maskPathFor(const std::string& name) const {
  return sharedMask || maskPath.empty() ? maskPath : maskPath / name;
}

std::shared_ptr<const Image> Criteria::maskFor(const std::string& name, const Limits& limits) const {
  if (sharedMask || maskPath.empty()) return sharedMask;
  const std::string path = maskPathFor(name);
  const auto bytes = readRegularFile(path, path, limits.fileBytes);
  return bytes ? std::make_shared<Image>(decodePngFile({path, *bytes}, limits.pixels)) : nullptr;
}

std::span<const Criterion> allCriteria() {
  return kCriteria;
}

}  // namespace brickshot::diff
