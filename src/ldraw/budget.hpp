#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <string_view>

#include "brickshot/limits.hpp"

namespace brickshot::ldraw {

/// What the lines of a text will become, counted without parsing them.
struct Census {
  /// Lines of type 1 to 5, and those of type 1 among them.
  std::size_t commands = 0;
  std::size_t references = 0;
  /// Colours and texture maps.
  std::size_t definitions = 0;
  std::size_t events = 0;

  static Census of(std::string_view text);
};

/// Holds the memory for a model's own files to Limits::meshElements, before it is spent. Thread-safe.
class Budget {
 public:
  /// What each thing costs, in lines or polygons of about 32 bytes.
  static constexpr std::uint64_t kReference = 4;
  static constexpr std::uint64_t kEvent = 2;
  static constexpr std::uint64_t kDefinition = 8;
  static constexpr std::uint64_t kDiagnostic = 8;
  static constexpr std::uint64_t kBlock = 16;
  /// A name brings a search, and then a file or a message.
  static constexpr std::uint64_t kName = 32;

  Budget(std::string label, const Limits& limits) : label_(std::move(label)), limits_(limits) {}

  /// Both throw Error once the total passes the limit.
  void spend(std::uint64_t cost);
  void spend(const Census& census);

 private:
  std::string label_;
  Limits limits_;
  std::atomic<std::uint64_t> spent_ = 0;
};

[[noreturn]] void throwMeshLimit(const std::string& label, const Limits& limits);

}  // namespace brickshot::ldraw
