#include "apps/server/request_log.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <ctime>

#include "support/strings.hpp"

namespace brickshot::server {
namespace {

constexpr std::size_t kMostPendingLogBytes = std::size_t{1} << 20U;
constexpr std::size_t kLongestLogField = 1000;

std::string utcTimestamp() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&now, &parts))};
}

/// One word, whatever the client sent.
std::string logField(std::string_view text) {
  return text.empty() ? "-" : percentEncoded(text.substr(0, kLongestLogField));
}

/// No request may give a password, but one that tries must not leave it in the log.
std::string withoutPassword(std::string_view target) {
  const std::string lower = toLower(target);
  const std::size_t at = std::min(lower.find("password="), lower.find("password%3d"));
  return at == std::string::npos ? std::string(target) : std::string(target.substr(0, at)) + "password=...";
}

}  // namespace

void RequestLog::add(std::string_view client, const Request& request, const Response& response, double seconds) {
  if (pending_.size() > kMostPendingLogBytes) {
    ++droppedLines_;
    return;
  }
  const std::uint64_t bodyBytes = response.status == 304 || request.method == "HEAD" ? 0 : response.size();
  pending_ += fmt::format("{} {} {} {} {} {} {:.1f}ms {}\n", utcTimestamp(), client, logField(request.method),
                          logField(withoutPassword(request.target)), response.status, bodyBytes, seconds * 1000,
                          response.note.empty() ? "-" : printable(response.note));
}

void RequestLog::flush() {
  pollfd watch{STDERR_FILENO, POLLOUT, 0};
  while (!pending_.empty() && poll(&watch, 1, 0) > 0) {
    // A pipe that is ready takes this much without waiting; whole lines keep replicas that share a log apart.
    const std::size_t lineEnd = pending_.rfind('\n', PIPE_BUF - 1);
    const ssize_t written =
        write(STDERR_FILENO, pending_.data(), lineEnd == std::string::npos ? PIPE_BUF : lineEnd + 1);
    if (written <= 0) return;
    pending_.erase(0, static_cast<std::size_t>(written));
  }
}

}  // namespace brickshot::server
