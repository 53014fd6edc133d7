#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "apps/batch/sources.hpp"
#include "apps/batch/sweep.hpp"

namespace brickshot::batch {

/// A file name with fields in braces, such as "{color}/{name}-{size}.png".
class NameTemplate {
 public:
  /// Throws an Error of kind BadOption for an unknown field or a stray brace.
  explicit NameTemplate(std::string_view text);

  /// No field's value can lead out of the folder that it stands in.
  [[nodiscard]] std::string expand(const Source& source, const Variant& variant) const;
  /// Like expand, but with kInputMark for each field whose value comes from the input, and not from its options.
  [[nodiscard]] std::string outline(const Variant& variant) const;

  static constexpr char kInputMark = '\0';
  /// "{name}, {file}, ..."
  static std::string fieldList();

  struct Field;

 private:
  /// Plain text, then a field unless it is the last piece.
  struct Piece {
    std::string text;
    const Field* field = nullptr;
  };
  std::vector<Piece> pieces_;
};

}  // namespace brickshot::batch
