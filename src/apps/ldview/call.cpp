#include "apps/ldview/call.hpp"

#include <fmt/format.h>

#include <optional>

#include "apps/common/line_reader.hpp"
#include "support/strings.hpp"

namespace brickshot::ldview {
namespace {

/// The files that LDView reads when it is given none.
std::optional<std::filesystem::path> usersIniFile() {
  for (const char* name : {"~/.ldviewrc", "~/.config/LDView/ldviewrc"}) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(inputPath(name), ignored)) return inputPath(name);
  }
  return std::nullopt;
}

/// -caANGLE and -cgLAT,LON[,DISTANCE] come from L3P. They give way to the keys that they stand for.
void addShortFlags(const Words& words, Keys& keys) {
  for (const std::string_view word : words) {
    if (word.size() < 4 || std::string_view("0123456789+-.").find(word[3]) == std::string_view::npos) continue;
    if (equalsIgnoringCase(word.substr(0, 3), "-ca")) keys.addFlag("HFOV", word.substr(3));
    if (equalsIgnoringCase(word.substr(0, 3), "-cg")) keys.addFlag("CameraGlobe", word.substr(3));
  }
}

/// At blanks outside double quotes.
Words splitCommandLine(std::string_view line) {
  Words words(1);
  bool quoted = false;
  for (const char c : line) {
    if (c == '"') {
      quoted = !quoted;
    } else if (quoted || !isBlank(c)) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

}  // namespace

Call parseCall(const Words& words) {
  Call call;
  for (std::size_t index = 0; index < words.size(); ++index) {
    const std::string_view word = words[index];
    const std::size_t equals = word.find('=');
    if (!word.starts_with('-')) {
      if (!word.empty()) call.models.emplace_back(word);
    } else if (word == "--force") {
      call.force = true;
    } else if (word == "-q" || word == "-qq") {
      call.quietness += static_cast<int>(word.size()) - 1;
    } else if (equalsIgnoringCase(word, "-IniFile=") && index + 1 < words.size() &&
               toLower(words[index + 1]).ends_with(".ini")) {
      // LDView's help advises this form, so that the shell expands a tilde.
      call.keys.addFlag("IniFile", words[++index]);
    } else if (word.starts_with("-DefaultLatLong=-DefaultLatLong=")) {
      // LPub3D writes this when the model's own parameters hold the flag.
      call.keys.warn(fmt::format("{} is ignored, as LDView ignores it", excerpt(word)));
    } else if (equals != std::string_view::npos) {
      call.keys.addFlag(word.substr(1, equals - 1), word.substr(equals + 1));
    }
  }
  addShortFlags(words, call.keys);
  const auto iniFile = call.keys.has("IniFile") ? inputPath(call.keys.text("IniFile")) : usersIniFile();
  if (iniFile) call.keys.addIniFile(*iniFile);
  call.iniFile = iniFile.value_or("");
  return call;
}

std::vector<Words> commandLinesOf(const Words& words, const Call& call) {
  if (!call.keys.has("CommandLinesList")) return {words};
  constexpr std::string_view kCommon = "Common:";
  Words common = words;
  std::vector<Words> commandLines;
  LineReader lines(inputPath(call.keys.text("CommandLinesList")));
  while (const auto line = lines.next()) {
    if (line->starts_with(';')) continue;
    const bool isCommon = line->starts_with(kCommon);
    const Words own = splitCommandLine(line->substr(isCommon ? kCommon.size() : 0));
    Words& target = isCommon ? common : commandLines.emplace_back(common);
    target.insert(target.end(), own.begin(), own.end());
  }
  return commandLines;
}

}  // namespace brickshot::ldview
