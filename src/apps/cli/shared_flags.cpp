#include "apps/cli/shared_flags.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "apps/cli/password_flag.hpp"
#include "brickshot/option_value.hpp"
#include "support/strings.hpp"

namespace brickshot::cli {
namespace {

void addGroupedFlags(CommandLine& line, std::span<const Option> options, PictureOptions& target) {
  for (const Option& option : options) {
    line.group(std::string(option.group));
    addDeclaredFlag(line, option, target);
  }
}

}  // namespace

void addDeclaredFlag(CommandLine& line, const Option& option, PictureOptions& target) {
  std::string names = fmt::format("--{}", option.name);
  if (!option.alias.empty()) names += fmt::format(",--{}", option.alias);
  const auto set = [option, &target](const std::string& text) {
    try {
      option.set(target, text);
    } catch (const Error& error) {
      throw Error(error.kind(), fmt::format("--{}", error.what()));
    }
  };
  if (option.kind == OptionKind::Switch) {
    line.flag(names, option.fullHelp(), set);
  } else {
    line.option(names, std::string(option.valueName), option.fullHelp(), set);
  }
}

void addPictureFlags(CommandLine& line, PictureOptions& target) {
  addGroupedFlags(line, pictureOptions(), target);
}

void addPictureFlags(CommandLine& line, PictureOptions& target, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) addDeclaredFlag(line, *findOption(name), target);
}

void addLimitFlags(CommandLine& line, PictureOptions& target) {
  line.group("Studio archives");
  addPasswordFlag(line, target.load.password);
  addGroupedFlags(line, limitOptions(), target);
}

void addPictureAndLimitFlagsFor(Arguments arguments, CommandLine& line, PictureOptions& target) {
  const auto mentions = [arguments](std::string_view name) {
    return !name.empty() && std::ranges::any_of(arguments, [name](std::string_view word) {
      return word.starts_with('-') && word.substr(word.starts_with("--") ? 2 : 1).starts_with(name);
    });
  };
  line.group("Studio archives");
  addPasswordFlag(line, target.load.password);
  const bool listsFlags = mentions("h") || mentions("internal-describe");
  for (const std::span<const Option> options : {pictureOptions(), limitOptions()}) {
    for (const Option& option : options) {
      if (listsFlags || mentions(option.name) || mentions(option.alias)) addGroupedFlags(line, {&option, 1}, target);
    }
  }
}

void addIntegerFlag(CommandLine& line, const std::string& name, const std::string& help, int minimum, int maximum,
                    int& target) {
  line.option(name, "N", help, [name, minimum, maximum, &target](const std::string& text) {
    const OptionRange range{static_cast<double>(minimum), static_cast<double>(maximum)};
    target = OptionValue(optionNamed(name, OptionKind::Integer, range), text).integer();
  });
}

void addNumberFlag(CommandLine& line, const std::string& name, const std::string& unit, std::string_view help,
                   OptionRange range, double& target) {
  line.option(name, unit, fmt::format("{} (default {})", help, target),
              [name, range, &target](const std::string& text) {
                target = OptionValue(optionNamed(name, OptionKind::Number, range), text).number();
              });
}

void addSecondsFlag(CommandLine& line, const std::string& name, std::string_view help, double& target) {
  addNumberFlag(line, name, "SECONDS", help, {0.001, 86400}, target);
}

void addBytesFlag(CommandLine& line, const std::string& name, std::string_view help, std::uint64_t& target) {
  line.option(name, "BYTES", fmt::format("{} (default {}M)", help, target >> 20U),
              [name, &target](const std::string& text) {
                target = text == "0" ? 0 : OptionValue(optionNamed(name), text).bytes();
              });
}

void addThreadsFlag(CommandLine& line, int& target) {
  addIntegerFlag(line, "--threads", "How many threads to use (default 0: one per core)", 0, 1024, target);
}

void addForceFlag(CommandLine& line, bool& target) {
  line.flag("--force", "Also replace files that are read-only or of another kind, but never an input", target);
}

Library LibraryFlags::open(guard::Guard& guard) const {
  const std::vector<std::filesystem::path> chosen = chosenRoots();
  guard.inputs().addLibrary(chosen, options.colorTable);
  return Library(chosen, options);
}

void LibraryFlags::addTo(CommandLine& line) {
  line.option("-l,--library", "PATH",
              "An LDraw folder or zip file; repeat it for several, of which the first wins (default $LDRAWDIR, else "
              "the usual install folders)",
              [this](const std::string& path) { roots.emplace_back(path); });
  line.option("--ldconfig", "FILE", "A colour table to use in place of the library's LDConfig.ldr",
              [this](const std::string& path) { options.colorTable = path; });
}

void LibraryFlags::addCacheFlagTo(CommandLine& line) {
  addBytesFlag(line, "--cache-size", "Memory for parts that are kept between pictures", options.cacheBytes);
}

}  // namespace brickshot::cli
