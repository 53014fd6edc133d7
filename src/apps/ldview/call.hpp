#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "apps/ldview/keys.hpp"

namespace brickshot::ldview {

using Words = std::vector<std::string>;

/// One command line, with its INI file read.
struct Call {
  Keys keys;
  Words models;
  /// 0 says everything; -q (1) keeps warnings back, and -qq (2) errors too.
  int quietness = 0;
  /// --force, which LDView lacks.
  bool force = false;
  /// Empty if none was read.
  std::filesystem::path iniFile;
};

/// Throws Error for an INI file that cannot be read.
Call parseCall(const Words& words);

/// The command lines of the call's CommandLinesList, each behind the call's own words; or just those, if it has none.
std::vector<Words> commandLinesOf(const Words& words, const Call& call);

}  // namespace brickshot::ldview
