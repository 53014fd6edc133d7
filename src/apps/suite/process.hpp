#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace brickshot::suite {

struct ProcessRequest {
  /// The program, which is looked up on PATH, and its arguments.
  std::vector<std::string> words;
  double seconds = 0;
  /// If set, standard output goes to this file and not to the log.
  std::filesystem::path outputFile = {};
  std::function<bool()> cancelled = {};
};

struct ProcessResult {
  /// Empty for exit status 0, else such as "exited with status 3".
  std::string fault;
  /// The end of what it printed.
  std::string log;
};

/// Runs a program without a shell, with no input, in a process group of its own. Nothing in that group outlives
/// the call. Throws Error: NotFound if the program cannot be started, and Cancelled.
ProcessResult runProcess(const ProcessRequest& request);

}  // namespace brickshot::suite
