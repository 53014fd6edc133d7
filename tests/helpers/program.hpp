#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace brickshot::test {

struct ProgramResult {
  /// The exit status, or 128 plus the signal that ended the program.
  int status = 0;
  std::string out;
  std::string err;
};

struct ProgramSetup {
  /// What the program reads from standard input.
  std::string input = {};
  /// The working folder; empty for a new one that is then removed.
  std::filesystem::path folder = {};
};

/// A path within the build folder.
std::filesystem::path buildPath(const std::filesystem::path& name);

/// Runs the program that was built along with the tests, without LDRAWDIR, and waits for it.
ProgramResult runProgram(const std::vector<std::string>& arguments, const ProgramSetup& setup = {});

}  // namespace brickshot::test
