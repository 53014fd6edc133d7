#include "apps/suite/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <system_error>

#include "brickshot/diagnostics.hpp"
#include "support/parallel.hpp"

namespace brickshot::suite {
namespace {

constexpr std::size_t kLogBytes = 2000;
constexpr int kPollMilliseconds = 5;
/// Lets a wrapper such as xvfb-run clear up after SIGTERM.
constexpr double kGraceSeconds = 1;

/// Returns 0 or the error's number.
int spawnInOwnGroup(const ProcessRequest& request, int logDescriptor, pid_t& pid) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, logDescriptor, STDERR_FILENO);
  if (request.outputFile.empty()) {
    posix_spawn_file_actions_adddup2(&files, logDescriptor, STDOUT_FILENO);
  } else {
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, request.outputFile.c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                     0666);
  }
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t allSignals;
  sigfillset(&allSignals);
  posix_spawnattr_setsigdefault(&attributes, &allSignals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);

  std::vector<std::string> words = request.words;
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  const int code = posix_spawnp(&pid, argv.front(), &files, &attributes, argv.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return code;
}

/// A running program. It is reaped only after its group is killed, so the group's number cannot have been reused.
class Child {
 public:
  explicit Child(const ProcessRequest& request) {
    std::array<int, 2> ends{};
    int code = ::pipe2(ends.data(), O_CLOEXEC) == 0 ? 0 : errno;
    if (code == 0) {
      code = spawnInOwnGroup(request, ends[1], pid_);
      ::close(ends[1]);
      if (code != 0) ::close(ends[0]);
    }
    if (code != 0) {
      throw Error(ErrorKind::NotFound,
                  fmt::format("cannot run '{}': {}", request.words.front(), std::generic_category().message(code)));
    }
    pipe_ = ends[0];
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    ::kill(-pid_, SIGKILL);
    // It may have left its group.
    ::kill(pid_, SIGKILL);
    if (pipe_ >= 0) ::close(pipe_);
    while (::waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) continue;
  }

  /// Collects the log until the program ends, which gives true, or until the time is up or `cancelled` says so.
  bool await(double seconds, const std::function<bool()>& cancelled) {
    const auto start = std::chrono::steady_clock::now();
    while (!hasEnded()) {
      const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
      if (elapsed.count() >= seconds || (cancelled && cancelled())) return false;
      readLog(kPollMilliseconds);
    }
    readLog(0);
    return true;
  }

  void terminate() {
    ::kill(-pid_, SIGTERM);
    await(kGraceSeconds, {});
  }

  /// Once it has ended.
  [[nodiscard]] std::string fault() const {
    if (ending_.si_code != CLD_EXITED) return fmt::format("was ended by signal {}", ending_.si_status);
    return ending_.si_status == 0 ? "" : fmt::format("exited with status {}", ending_.si_status);
  }

  [[nodiscard]] const std::string& log() const { return log_; }

 private:
  bool hasEnded() {
    ending_ = {};
    return ::waitid(P_PID, static_cast<id_t>(pid_), &ending_, WEXITED | WNOHANG | WNOWAIT) == 0 && ending_.si_pid != 0;
  }

  /// Once the pipe is closed, this only waits.
  void readLog(int milliseconds) {
    pollfd wanted{pipe_, POLLIN, 0};
    if (::poll(&wanted, 1, milliseconds) <= 0) return;
    // All that a pipe holds, so that one call empties it.
    std::string bytes(std::size_t{1} << 16U, '\0');
    const ssize_t count = ::read(pipe_, bytes.data(), bytes.size());
    if (count > 0) {
      log_.append(bytes, 0, static_cast<std::size_t>(count));
      if (log_.size() > kLogBytes) log_.erase(0, log_.size() - kLogBytes);
    } else if (count == 0) {
      ::close(pipe_);
      pipe_ = -1;
    }
  }

  pid_t pid_ = 0;
  int pipe_ = -1;
  siginfo_t ending_{};
  std::string log_;
};

}  // namespace

ProcessResult runProcess(const ProcessRequest& request) {
  throwIfCancelled(request.cancelled);
  Child child(request);
  if (child.await(request.seconds, request.cancelled)) return {child.fault(), child.log()};
  child.terminate();
  throwIfCancelled(request.cancelled);
  return {fmt::format("was stopped after {} s; raise the limit with --timeout", request.seconds), child.log()};
}

}  // namespace brickshot::suite
