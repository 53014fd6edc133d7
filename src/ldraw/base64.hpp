#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "support/strings.hpp"

namespace brickshot::ldraw {

/// Decodes base64 (RFC 4648) that may come in pieces, with blanks anywhere.
class Base64Decoder {
 public:
  /// False if the text holds any other character.
  bool add(std::string_view text) {
    for (const char c : text) {
      if (c == '=') bitCount_ = 0;
      if (c == '=' || isBlank(c)) continue;
      const int digit = digitOf(c);
      if (digit < 0) return false;
      bits_ = bits_ << 6U | static_cast<std::uint32_t>(digit);
      bitCount_ += 6;
      if (bitCount_ < 8) continue;
      bitCount_ -= 8;
      bytes_ += static_cast<char>(bits_ >> bitCount_);
    }
    return true;
  }
  std::string take() { return std::move(bytes_); }

 private:
  static int digitOf(char c) {
    if (c >= 'A' && c <= 'Z') return c - 'A';
    if (c >= 'a' && c <= 'z') return c - 'a' + 26;
    if (c >= '0' && c <= '9') return c - '0' + 52;
    if (c == '+') return 62;
    return c == '/' ? 63 : -1;
  }

  std::string bytes_;
  std::uint32_t bits_ = 0;
  unsigned bitCount_ = 0;
};

}  // namespace brickshot::ldraw
