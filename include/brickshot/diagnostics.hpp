#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace brickshot {

enum class Severity {
  /// The picture is whole, but something was guessed: an unknown colour, an absent texture.
  Warning,
  /// Geometry is lacking: a missing file, an unreadable line, a reference cycle.
  Incomplete,
};

/// A fault in the input that did not stop the work.
struct Diagnostic {
  Severity severity = Severity::Warning;
  /// The file as the caller named it, or a library file's name within the library.
  std::string file;
  /// Counted from 1 in that file; 0 when the whole file is meant.
  std::uint32_t line = 0;
  std::string text;
};

/// "file:line: warning: text", with control characters made harmless.
std::string toString(const Diagnostic& diagnostic);

enum class ErrorKind {
  BadOption,  ///< An option's value is malformed, out of range or names nothing in the model.
  NotFound,   ///< The input or the library does not exist.
  BadInput,   ///< The input exists but gives no picture.
  Limit,      ///< One of the Limits was passed.
  Cancelled,  ///< The caller's `cancelled` function returned true.
  Io,         ///< Reading or writing failed.
};

/// What the library throws, besides std::bad_alloc. It never prints and never exits.
/// Where a message points to an option, it says "the option 'max-pixels'", with the name that options.hpp lists.
class Error : public std::runtime_error {
 public:
  Error(ErrorKind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  Error(ErrorKind kind, const std::string& message, std::string_view option)
      : std::runtime_error(message), kind_(kind), option_(std::make_shared<const std::string>(option)) {}
  [[nodiscard]] ErrorKind kind() const noexcept { return kind_; }
  /// The option whose value is at fault, or which raises the limit; empty if it is no single one.
  [[nodiscard]] std::string_view option() const noexcept { return option_ ? *option_ : std::string_view(); }

 private:
  ErrorKind kind_;
  /// Shared, so that copying an Error cannot throw.
  std::shared_ptr<const std::string> option_;
};

}  // namespace brickshot
