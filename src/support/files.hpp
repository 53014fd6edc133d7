#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "brickshot/diagnostics.hpp"

namespace brickshot {

/// The bytes of a regular file, or nothing if there is none at that path. `label` names it in errors.
/// Throws Error if it cannot be read or holds more than `maxBytes`.
std::optional<std::string> readRegularFile(const std::string& path, std::string_view label, std::uint64_t maxBytes);

/// The same for its first `count` bytes, or all if it has fewer.
std::optional<std::string> readStartOfFile(const std::string& path, std::string_view label, std::size_t count);

/// The bytes of a file that the user named: it may be a pipe, and "-" is standard input. Throws Error.
std::string readInput(const std::filesystem::path& path, std::uint64_t maxBytes);

/// Whether a message tells of a file or folder that the system failed to read, which may go better next time.
bool tellsOfReadFailure(std::string_view message);

/// Written through the open stream, since a log that it leads to would otherwise be replaced.
constexpr std::string_view kStandardErrorPath = "/dev/stderr";

/// A write that the system refused.
class WriteFailure : public Error {
 public:
  WriteFailure(const std::string& message, int errorNumber)
      : Error(ErrorKind::Io, message), errorNumber_(errorNumber) {}
  [[nodiscard]] int errorNumber() const { return errorNumber_; }

 private:
  int errorNumber_;
};

/// Writes the file whole or not at all, making its folder if need be; "-" is standard output. Throws Error.
void writeOutput(const std::filesystem::path& path, std::string_view bytes);

/// Takes a file's bytes piece by piece.
using ByteSink = std::function<void(std::string_view)>;

/// Like writeOutput, for a file too large to hold in memory: `produce` hands its pieces to the sink.
void streamOutput(const std::filesystem::path& path, const std::function<void(const ByteSink&)>& produce);

}  // namespace brickshot
