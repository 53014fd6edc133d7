#include "apps/suite/command_template.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "apps/diff/pairs.hpp"
#include "support/paths.hpp"
#include "support/strings.hpp"

namespace brickshot::suite {
namespace {

namespace fs = std::filesystem;

/// Each is a word of its own, and becomes several words.
constexpr std::string_view kCameraWord = "{camera}";
constexpr std::string_view kOptionsWord = "{options}";

[[noreturn]] void refuseTemplate(std::string_view reason) {
  throw Error(ErrorKind::BadOption, fmt::format("--renderer: {}", reason));
}

std::vector<std::string> splitWords(std::string_view text) {
  std::vector<std::string> words;
  bool inWord = false;
  char quote = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    const char next = at + 1 < text.size() ? text[at + 1] : '\0';
    if (quote != '\'' && letter == '\\' && next == '\n') {
      ++at;
      continue;
    }
    const bool separates = quote == 0 && (isBlank(letter) || letter == '\n' || letter == '\r');
    if (!std::exchange(inWord, !separates) && inWord) words.emplace_back();
    if (separates) continue;
    if (letter == '\\' && next != 0 && (quote == 0 || (quote == '"' && (next == '"' || next == '\\')))) {
      words.back() += text[++at];
    } else if (quote == 0 ? letter == '\'' || letter == '"' : letter == quote) {
      quote = quote == 0 ? letter : '\0';
    } else {
      words.back() += letter;
    }
  }
  if (quote != 0) refuseTemplate(fmt::format("a quote ({}) is not closed", quote));
  return words;
}

using Placeholders = std::map<std::string, std::string, std::less<>>;

Placeholders placeholdersFor(const ManifestJob& job, const fs::path& output, const fs::path& library) {
  const RenderOptions& options = job.options.render;
  const View view = options.view.value_or(View());
  // A whole path cannot be mistaken for a flag, and holds if the program changes its folder.
  const bool isFile = isPresent(job.resolvedInput) && !job.resolvedInput.empty();
  return {{"input", isFile ? fs::absolute(job.resolvedInput).native() : job.resolvedInput},
          {"output", output},
          {"library", library.empty() ? library : fs::absolute(library)},
          {"width", std::to_string(options.width)},
          {"height", std::to_string(options.height)},
          {"lat", jsonNumber(view.latitude)},
          {"lon", jsonNumber(view.longitude)},
          {"fov", jsonNumber(options.fov)},
          {"color", options.color.empty() ? "16" : options.color}};
}

/// Adds the names that it fills to `used`.
std::string fillWord(std::string_view word, const Placeholders& values, std::set<std::string>& used) {
  std::string filled;
  while (!word.empty()) {
    const bool doubled = word.starts_with("{{") || word.starts_with("}}");
    if (doubled || word.front() != '{') {
      filled += word.front();
      word.remove_prefix(doubled ? 2 : 1);
      continue;
    }
    const std::size_t close = word.find('}');
    if (close == std::string_view::npos) refuseTemplate("a brace is not closed; write {{ for a plain one");
    const auto value = values.find(word.substr(1, close - 1));
    if (value == values.end()) {
      std::string known;
      for (const auto& entry : values) known += fmt::format("{{{}}}, ", entry.first);
      refuseTemplate(fmt::format("there is no placeholder {}; there are {}and the whole words {} and {}",
                                 excerpt(word.substr(0, close + 1)), known, kCameraWord, kOptionsWord));
    }
    filled += value->second;
    used.insert(value->first);
    word.remove_prefix(close + 1);
  }
  return filled;
}

}  // namespace

CommandTemplate::CommandTemplate(std::string_view text, fs::path library)
    : words_(splitWords(text)), library_(std::move(library)) {
  const Placeholders samples = placeholdersFor({}, {}, {});
  std::set<std::string> used;
  for (const std::string& word : words_) {
    if (word != kCameraWord && word != kOptionsWord) fillWord(word, samples, used);
  }
  if (!used.contains("input")) refuseTemplate("the command must hold {input}");
  if (used.contains("library") && library_.empty()) refuseTemplate("{library} needs --library or LDRAWDIR");
  namesOutput_ = used.contains("output");
}

bool CommandTemplate::namesCamera() const {
  return std::ranges::find(words_, kCameraWord) != words_.end();
}

std::vector<std::string> CommandTemplate::fill(const ManifestJob& job, const fs::path& output) const {
  const Placeholders values = placeholdersFor(job, output, library_);
  std::set<std::string> used;
  std::vector<std::string> words;
  for (const std::string& word : words_) {
    if (word == kOptionsWord) {
      for (const JsonField& setting : job.settings) words.push_back(fmt::format("--{}={}", setting.key, setting.text));
    } else if (word == kCameraWord) {
      const Camera& camera = job.options.render.camera.value();
      for (const Vector3& vector : {camera.eye, camera.target, camera.up}) {
        for (const double value : vector) words.push_back(jsonNumber(std::round(value * 1000) / 1000));
      }
    } else {
      words.push_back(fillWord(word, values, used));
    }
  }
  return words;
}

}  // namespace brickshot::suite
