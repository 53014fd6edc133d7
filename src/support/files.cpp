#include "support/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <system_error>

#include "brickshot/diagnostics.hpp"
#include "support/descriptor.hpp"
#include "support/limit.hpp"

namespace brickshot {
namespace {

[[noreturn]] void throwSystemError(std::string_view label, std::string_view action, int code) {
  const bool absent = code == ENOENT && action == "read";
  throw Error(absent ? ErrorKind::NotFound : ErrorKind::Io,
              fmt::format("{}: cannot {}: {}", label, action, std::generic_category().message(code)));
}

/// `size` is that of a regular file, and 0 for a stream, which is read to its end.
std::string readAll(int descriptor, std::uint64_t size, std::string_view label, std::uint64_t maxBytes) {
  std::string bytes;
  std::size_t filled = 0;
  while (std::max<std::uint64_t>(size, filled) <= maxBytes) {
    if (size > 0 && filled == size) return bytes;
    if (filled == bytes.size()) bytes.resize(size > 0 ? size : filled + (std::size_t{1} << 16U));
    const ssize_t count = ::read(descriptor, bytes.data() + filled, bytes.size() - filled);
    if (count < 0 && errno != EINTR) throwSystemError(label, "read", errno);
    if (count == 0) {
      bytes.resize(filled);
      return bytes;
    }
    if (count > 0) filled += static_cast<std::size_t>(count);
  }
  throwLimit(label, maxBytes, "bytes in a file", "--max-file-size");
}

/// Returns 0 or the error's number.
int writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return errno;
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
  return 0;
}

/// Fills an open file, and throws if that fails.
using FileFiller = std::function<void(int descriptor)>;

int writeThenRename(const std::filesystem::path& path, const FileFiller& fill) {
  // The clock tells apart equal thread numbers on machines that share a folder.
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  const std::filesystem::path partial = path.parent_path() / fmt::format(".brickshot-{}-{:x}.partial", ::gettid(), now);
  const int descriptor = ::open(partial.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor < 0) return errno;
  try {
    fill(descriptor);
  } catch (...) {
    ::close(descriptor);
    ::unlink(partial.c_str());
    throw;
  }
  // Network file systems report a full disk only on closing.
  int code = ::close(descriptor) != 0 ? errno : 0;
  if (code == 0 && ::rename(partial.c_str(), path.c_str()) != 0) code = errno;
  if (code != 0) ::unlink(partial.c_str());
  return code;
}

int writePath(const std::filesystem::path& path, const FileFiller& fill) {
  struct stat status {};
  std::error_code ignored;
  if (::stat(path.c_str(), &status) != 0) {
    const int code = writeThenRename(path, fill);
    if (code != ENOENT) return code;
    std::filesystem::create_directories(path.parent_path(), ignored);
    return writeThenRename(path, fill);
  }
  if (S_ISREG(status.st_mode)) {
    const bool isLink = std::filesystem::is_symlink(path, ignored);
    return writeThenRename(isLink ? std::filesystem::canonical(path, ignored) : path, fill);
  }
  // Renaming would replace a device or a pipe instead of writing to it.
  const Descriptor stream(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
  if (stream.get() < 0) return errno;
  fill(stream.get());
  return 0;
}

}  // namespace

std::optional<std::string> readRegularFile(const std::string& path, std::string_view label, std::uint64_t maxBytes) {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (file.get() < 0) {
    if (errno == ENOENT || errno == ENOTDIR || errno == ENAMETOOLONG || errno == ELOOP) return std::nullopt;
    throwSystemError(label, "read", errno);
  }
  struct stat status {};
  if (::fstat(file.get(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return readAll(file.get(), static_cast<std::uint64_t>(status.st_size), label, maxBytes);
}

std::string readInput(const std::filesystem::path& path, std::uint64_t maxBytes) {
  if (path == "-") return readAll(STDIN_FILENO, 0, "standard input", maxBytes);
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (file.get() < 0 || ::fstat(file.get(), &status) != 0) throwSystemError(path.native(), "read", errno);
  const auto size = S_ISREG(status.st_mode) ? static_cast<std::uint64_t>(status.st_size) : 0;
  return readAll(file.get(), size, path.native(), maxBytes);
}

void writeOutput(const std::filesystem::path& path, std::string_view bytes) {
  streamOutput(path, [bytes](const ByteSink& sink) { sink(bytes); });
}

void streamOutput(const std::filesystem::path& path, const std::function<void(const ByteSink&)>& produce) {
  const auto check = [&path](int code) {
    if (code != 0) throwSystemError(path.native(), "write", code);
  };
  const auto fill = [&](int descriptor) {
    produce([&](std::string_view bytes) { check(writeAll(descriptor, bytes)); });
  };
  if (path == "-") {
    fill(STDOUT_FILENO);
  } else {
    check(writePath(path, fill));
  }
}

}  // namespace brickshot
