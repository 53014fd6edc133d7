#include "support/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <system_error>

#include "platform/failure.hpp"
#include "platform/files.hpp"
#include "support/limit.hpp"

namespace brickshot {
namespace {

[[noreturn]] void throwUnreadable(std::string_view label, const platform::Failure& failure) {
  const bool absent = failure.code() == std::errc::no_such_file_or_directory;
  throw Error(absent ? ErrorKind::NotFound : ErrorKind::Io,
              fmt::format("{}: cannot read: {}", label, failure.reason()));
}

std::string readAll(const platform::InputFile& file, std::string_view label, std::uint64_t maxBytes) {
  constexpr std::size_t kStreamStep = std::size_t{1} << 16U;
  // A file of /proc gives its size as 0, and is read to its end like a stream.
  const std::uint64_t size = file.size().value_or(0);
  std::string bytes;
  std::size_t filled = 0;
  while (std::max<std::uint64_t>(size, filled) <= maxBytes) {
    if (size > 0 && filled == size) return bytes;
    if (filled == bytes.size()) bytes.resize(size > 0 ? size : filled + kStreamStep);
    const std::size_t count = file.read(std::span(bytes).subspan(filled));
    if (count == 0) {
      bytes.resize(filled);
      return bytes;
    }
    filled += count;
  }
  throwLimit(label, maxBytes, "bytes in a file", "max-file-size");
}

}  // namespace

std::optional<std::string> readRegularFile(const std::string& path, std::string_view label, std::uint64_t maxBytes) {
  try {
    const std::optional<platform::InputFile> file = platform::InputFile::openRegular(path.c_str());
    if (!file) return std::nullopt;
    return readAll(*file, label, maxBytes);
  } catch (const platform::Failure& failure) {
    throwUnreadable(label, failure);
  }
}

std::optional<std::string> readStartOfFile(const std::string& path, std::string_view label, std::size_t count) {
  try {
    const std::optional<platform::InputFile> file = platform::InputFile::openRegular(path.c_str());
    if (!file) return std::nullopt;
    std::string bytes(count, '\0');
    std::size_t filled = 0;
    for (std::size_t got = 1; got != 0 && filled < count; filled += got)
      got = file->read(std::span(bytes).subspan(filled));
    bytes.resize(filled);
    return bytes;
  } catch (const platform::Failure& failure) {
    throwUnreadable(label, failure);
  }
}

std::string readInput(const std::filesystem::path& path, std::uint64_t maxBytes) {
  using platform::InputFile;
  const std::string label = path == "-" ? "standard input" : path.native();
  try {
    return readAll(path == "-" ? InputFile::standardInput() : InputFile::open(path.c_str()), label, maxBytes);
  } catch (const platform::Failure& failure) {
    throwUnreadable(label, failure);
  }
}

bool tellsOfReadFailure(std::string_view message) {
  return message.find(": cannot read: ") != std::string_view::npos ||
         message.find(": cannot list the folder: ") != std::string_view::npos;
}

void writeOutput(const std::filesystem::path& path, std::string_view bytes) {
  streamOutput(path, [bytes](const ByteSink& sink) { sink(bytes); });
}

void streamOutput(const std::filesystem::path& path, const std::function<void(const ByteSink&)>& produce) {
  try {
    if (path == "-") {
      platform::writeStandardOutput(produce);
    } else if (path == kStandardErrorPath) {
      platform::writeStandardError(produce);
    } else {
      platform::writeFile(path, produce);
    }
  } catch (const platform::Failure& failure) {
    throw WriteFailure(fmt::format("{}: cannot write: {}", path.native(), failure.reason()), failure.code().value());
  }
}

}  // namespace brickshot
