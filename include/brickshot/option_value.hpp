#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "brickshot/options.hpp"

// Reads an option's text. A program's own options can use it too, and then take the same forms as the library's.
namespace brickshot {

struct NamedView {
  std::string_view name;
  View view;
};

/// front, back, left, right, top and bottom.
std::span<const NamedView> namedViews();

/// An option that is not in the table, so that OptionValue can read its text and word its errors.
constexpr Option optionNamed(std::string_view name, OptionKind kind = OptionKind::Text, OptionRange range = {}) {
  return {name, "", "", kind, "", "", range, ""};
}

/// The text given for an option. Each reader throws an Error of kind BadOption that says what it expected.
/// The option and the text must outlive it.
class OptionValue {
 public:
  OptionValue(const Option& option, std::string_view text);

  [[nodiscard]] std::string text() const { return std::string(text_); }
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] int integer() const;
  [[nodiscard]] double number() const;
  /// Both take K, M and G: thousands for a count, and 1024s for bytes.
  [[nodiscard]] std::uint64_t count() const;
  [[nodiscard]] std::uint64_t bytes() const;
  [[nodiscard]] std::pair<int, int> size() const;
  [[nodiscard]] View view() const;
  [[nodiscard]] Camera camera() const;
  [[nodiscard]] Vector3 direction() const;
  [[nodiscard]] Rgba rgba() const;
  /// The position of the word among the option's choices.
  [[nodiscard]] std::size_t choiceIndex() const;

  /// The option's choices must be in the order of the enumerators.
  template <typename Enum>
  void choose(Enum& target) const {
    target = static_cast<Enum>(choiceIndex());
  }

  /// Nothing for "auto", else what the reader gives.
  template <typename T>
  [[nodiscard]] std::optional<T> unlessAuto(T (OptionValue::*read)() const) const {
    return isAuto() ? std::nullopt : std::optional<T>((this->*read)());
  }

 private:
  [[nodiscard]] bool isAuto() const;
  [[nodiscard]] bool inRange(double value) const;
  /// The numbers between commas or blanks; none if anything else is there.
  [[nodiscard]] std::vector<double> numbers() const;
  [[noreturn]] void refuse(std::string_view expected) const;

  const Option* option_;
  std::string_view text_;
};

}  // namespace brickshot
