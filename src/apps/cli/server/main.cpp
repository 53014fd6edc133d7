// The program behind `brickshot serve`. It stands alone so that no other command loads the HTTP library.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <new>

#include "apps/cli/password_flag.hpp"
#include "apps/cli/shared_flags.hpp"
#include "apps/common/exhaustion.hpp"
#include "apps/common/flag_wording.hpp"
#include "apps/server/serve.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace brickshot::cli {
namespace {

using server::Settings;

constexpr int kLargestCount = 1'000'000;
constexpr std::uint64_t kLongestToken = 4096;

/// Room for the largest real sets, and far below what the command line allows its own user.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kServerLimitDefaults{
    {{"max-unpacked-size", "64M"},
     {"max-nesting", "200"},
     {"max-elements", "100M"},
     {"max-mesh-elements", "4M"},
     {"max-instances", "200K"},
     {"max-texture-pixels", "16777216"},
     {"max-pixels", "16777216"}}};

void addCountFlag(CommandLine& line, const std::string& name, std::string_view help, int minimum, int maximum,
                  int& target) {
  addIntegerFlag(line, name, fmt::format("{} (default {})", help, target), minimum, maximum, target);
}

void addServerLimitFlags(CommandLine& line, PictureOptions& target) {
  for (Option option : limitOptions()) {
    for (const auto& [name, value] : kServerLimitDefaults) {
      if (name == option.name) option.defaultValue = value;
    }
    option.set(target, option.defaultValue);
    addDeclaredFlag(line, option, target);
  }
}

/// An empty token is far more likely an unset variable than a wish to let everyone in.
std::string checkedToken(std::string_view source, std::string_view text) {
  const std::string_view token = trim(text);
  if (token.empty() || std::ranges::any_of(token, [](char c) { return c <= ' ' || c > '~'; })) {
    throw Error(ErrorKind::BadOption, fmt::format("{}: expected a token: one word of ASCII", source));
  }
  return std::string(token);
}

/// As browsers spell it.
std::string checkedOrigin(std::string_view text) {
  if (text.ends_with('/')) text.remove_suffix(1);
  const std::size_t scheme = text.find("://");
  if (text != "*" && (scheme == std::string_view::npos || text.find_first_of("/*, ", scheme + 3) < text.size())) {
    throw Error(ErrorKind::BadOption,
                fmt::format("--cors: expected * or an origin such as https://example.org, not '{}'", excerpt(text)));
  }
  return toLower(text);
}

void addAccessFlags(CommandLine& line, Settings& settings) {
  line.group("Access");
  line.option("--host", "ADDRESS", "Where to listen; 0.0.0.0 or :: is everywhere (default 127.0.0.1)", settings.host);
  addCountFlag(line, "--port", "0 takes any free port", 0, std::numeric_limits<std::uint16_t>::max(), settings.port);
  line.option("--token", "TOKEN", "Ask clients for this bearer token (default $BRICKSHOT_TOKEN, else none)",
              [&settings](const std::string& text) { settings.token = checkedToken("--token", text); });
  line.option("--token-file", "FILE", "Read the token from a file, which keeps it out of the process list",
              [&settings](const std::string& path) {
                settings.token = checkedToken("--token-file", readInput(path, kLongestToken));
              });
  line.option("--cors", "ORIGIN", "Let pages from this origin read the replies; repeat it for several, or give *",
              [&settings](const std::string& text) { settings.corsOrigins.push_back(checkedOrigin(text)); });
}

void addLoadFlags(CommandLine& line, Settings& settings) {
  addBytesFlag(line, "--max-body", "The size of an upload", settings.bodyBytes);
  addCountFlag(line, "--queue", "Jobs that may wait, for thumbnails and again for models", 0, kLargestCount,
               settings.queueLength);
  addCountFlag(line, "--max-connections", "Past it, a new connection displaces the one that has been idle longest", 1,
               kLargestCount, settings.connections);
  addSecondsFlag(line, "--timeout", "For a job's work, and again for its wait in the queue", settings.timeoutSeconds);
  addSecondsFlag(line, "--client-timeout", "For a client to stay idle, to send a head or a body, or to take a reply",
                 settings.clientTimeoutSeconds);
}

void runServer(Arguments arguments) {
  CommandLine line("serve", "Serve pictures of parts and uploaded models over HTTP.",
                   "  brickshot serve --library ~/ldraw --port 8080\n"
                   "  curl -o brick.png 'http://127.0.0.1:8080/v1/parts/3001.png?color=4&size=256'\n"
                   "  curl -o car.png --data-binary @car.mpd 'http://127.0.0.1:8080/v1/render?size=800x600'");
  Settings settings;
  LibraryFlags library;
  PictureOptions limits;
  library.addTo(line);
  addThreadsFlag(line, settings.threads);
  line.flag("-q,--quiet", "Log only the server's own failures", settings.quiet);
  addPasswordFlag(line, settings.password);
  addAccessFlags(line, settings);
  line.group("Caches");
  library.addCacheFlagTo(line);
  addBytesFlag(line, "--picture-cache", "Memory for finished pictures; 0 keeps none", settings.cacheBytes);
  addCountFlag(line, "--max-age", "Seconds for which clients may keep a part's picture", 0,
               std::numeric_limits<int>::max(), settings.maxAgeSeconds);
  line.group("Limits");
  addLoadFlags(line, settings);
  addServerLimitFlags(line, limits);
  if (!line.parse(arguments)) return;

  settings.limits = limits.load.limits;
  const char* token = std::getenv("BRICKSHOT_TOKEN");
  if (token != nullptr && settings.token.empty()) settings.token = checkedToken("BRICKSHOT_TOKEN", token);
  if (library.chosenRoots().empty()) {
    fmt::print(stderr, "brickshot: warning: no parts library was found; give one with --library or LDRAWDIR\n");
  }
  server::serve(library.open(), settings);
}

}  // namespace
}  // namespace brickshot::cli

int main(int argc, char** argv) {
  using namespace brickshot;
  const cli::Arguments words(argv, static_cast<std::size_t>(argc));
  reportExhaustion("brickshot", cli::kFailure);
  try {
    cli::runServer(words.empty() ? words : words.subspan(1));
    return cli::kSuccess;
  } catch (const std::bad_alloc&) {
    std::fputs("brickshot: error: out of memory\n", stderr);
    return cli::kFailure;
  } catch (const std::exception& failure) {
    fmt::print(stderr, "brickshot: error: {}\n", printable(withFlags(failure.what())));
    const auto* error = dynamic_cast<const Error*>(&failure);
    return error != nullptr && error->kind() == ErrorKind::BadOption ? cli::kWrongUsage : cli::kFailure;
  }
}
