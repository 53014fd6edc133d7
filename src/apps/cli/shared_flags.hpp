#pragma once

#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "apps/cli/command_line.hpp"
#include "apps/guard/guard.hpp"
#include "brickshot/library.hpp"
#include "brickshot/options.hpp"

// Flags that several commands take. Each target must outlive CommandLine::parse.
namespace brickshot::cli {

void addDeclaredFlag(CommandLine& line, const Option& option, PictureOptions& target);
/// Every picture option, under the headings of their groups.
void addPictureFlags(CommandLine& line, PictureOptions& target);
/// Only these picture options, under the current heading.
void addPictureFlags(CommandLine& line, PictureOptions& target, std::initializer_list<std::string_view> names);
/// The flags that set `target.load.limits`, under their own heading, and --password.
void addLimitFlags(CommandLine& line, PictureOptions& target);

/// The picture and limit flags that parsing these arguments needs: all for the help, else those that they mention.
/// CLI11 compares each new flag with every earlier one, which shows in the time of a small picture.
void addPictureAndLimitFlagsFor(Arguments arguments, CommandLine& line, PictureOptions& target);

/// A flag that takes a whole number from `minimum` to `maximum`.
void addIntegerFlag(CommandLine& line, const std::string& name, const std::string& help, int minimum, int maximum,
                    int& target);
/// These three add the target's present value to the help, as the default.
void addNumberFlag(CommandLine& line, const std::string& name, const std::string& unit, std::string_view help,
                   OptionRange range, double& target);
void addSecondsFlag(CommandLine& line, const std::string& name, std::string_view help, double& target);
void addBytesFlag(CommandLine& line, const std::string& name, std::string_view help, std::uint64_t& target);
/// --threads, for withThreads.
void addThreadsFlag(CommandLine& line, int& target);
/// --force, for the Guard.
void addForceFlag(CommandLine& line, bool& target);

struct LibraryFlags {
  std::vector<std::filesystem::path> roots;
  LibraryOptions options;

  /// --library and --ldconfig.
  void addTo(CommandLine& line);
  /// --cache-size, for commands that load many models.
  void addCacheFlagTo(CommandLine& line);
  /// The given roots, else the default ones.
  [[nodiscard]] std::vector<std::filesystem::path> chosenRoots() const {
    return roots.empty() ? Library::defaultRoots() : roots;
  }
  [[nodiscard]] Library open() const { return Library(chosenRoots(), options); }
  /// The same, for a command that writes files.
  [[nodiscard]] Library open(guard::Guard& guard) const;
};

}  // namespace brickshot::cli
