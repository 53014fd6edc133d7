#include "platform/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <utility>

#include "platform/failure.hpp"

namespace brickshot::platform {
namespace {

void writeTo(int descriptor, const Producer& produce) {
  produce([descriptor](std::string_view bytes) {
    while (!bytes.empty()) {
      const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) throw Failure(errno);
      if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    }
  });
}

void writeThenRename(const std::filesystem::path& path, const Producer& produce) {
  // The clock tells apart equal thread numbers on machines that share a folder.
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  const std::filesystem::path partial = path.parent_path() / fmt::format(".brickshot-{}-{:x}.partial", ::gettid(), now);
  const auto create = [&partial] { return ::open(partial.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666); };
  int number = create();
  if (number < 0 && errno == ENOENT) {
    std::error_code failure;
    std::filesystem::create_directories(path.parent_path(), failure);
    number = create();
    if (number < 0 && failure) throw Failure(failure.value());
  }
  if (number < 0) throw Failure(errno);
  Descriptor file(number);
  try {
    writeTo(file.get(), produce);
    // Network file systems report a full disk only on closing.
    if (::close(file.release()) != 0 || ::rename(partial.c_str(), path.c_str()) != 0) throw Failure(errno);
  } catch (...) {
    ::unlink(partial.c_str());
    throw;
  }
}

}  // namespace

InputFile::InputFile(Descriptor descriptor) : descriptor_(std::move(descriptor)) {
  struct stat status {};
  if (descriptor_.get() < 0 || ::fstat(descriptor_.get(), &status) != 0) throw Failure(errno);
  if (S_ISREG(status.st_mode)) size_ = static_cast<std::uint64_t>(status.st_size);
}

InputFile InputFile::open(const char* path) {
  return InputFile(Descriptor(::open(path, O_RDONLY | O_CLOEXEC)));
}

std::optional<InputFile> InputFile::openRegular(const char* path) {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  Descriptor descriptor(::open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (descriptor.get() < 0 && Failure::meansAbsent(errno)) return std::nullopt;
  InputFile file(std::move(descriptor));
  if (!file.size_) return std::nullopt;
  return file;
}

InputFile InputFile::standardInput() {
  InputFile file(Descriptor(::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)));
  // Even of a regular file, some may have been read already.
  file.size_.reset();
  return file;
}

std::size_t InputFile::read(std::span<char> buffer) const {
  while (true) {
    const ssize_t count = ::read(descriptor_.get(), buffer.data(), buffer.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) throw Failure(errno);
  }
}

void writeFile(const std::filesystem::path& path, const Producer& produce) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) {
    writeThenRename(path, produce);
  } else if (S_ISREG(status.st_mode)) {
    std::error_code ignored;
    const bool isLink = std::filesystem::is_symlink(path, ignored);
    writeThenRename(isLink ? std::filesystem::canonical(path, ignored) : path, produce);
  } else {
    // Renaming would replace a device or a pipe instead of writing to it.
    const Descriptor stream(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (stream.get() < 0) throw Failure(errno);
    writeTo(stream.get(), produce);
  }
}

void writeStandardOutput(const Producer& produce) {
  writeTo(STDOUT_FILENO, produce);
}

void writeStandardError(const Producer& produce) {
  writeTo(STDERR_FILENO, produce);
}

}  // namespace brickshot::platform
