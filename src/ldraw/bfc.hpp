#pragma once

#include "ldraw/file.hpp"
#include "ldraw/words.hpp"

namespace brickshot::ldraw {

bool isBfcOption(std::string_view word);
bool isBfcOptionInAnyCase(std::string_view word);

/// Follows the BFC statements of one file.
class BfcState {
 public:
  explicit BfcState(File& file) : file_(file) {}

  /// Reads what follows "0 BFC". A statement among a texture's own lines does not reach its fallback, nor the reverse.
  void read(Words words, std::uint32_t line, TextureScope::Drawn drawn);
  /// For any other line of type 0, which may be a misspelt statement.
  void skipMeta(std::string_view keyword, Words words, std::uint32_t line);
  /// For any other line that is not blank and draws nothing.
  void skipLine();
  /// Sets the flags of a line of type 1 to 5.
  void apply(Command& command, TextureScope::Drawn drawn);
  /// A contradiction takes back what the commands before it were given.
  void finish();

 private:
  enum class Certification { Open, Certified, Refused, Distrusted };

  struct Culling {
    bool clockwise = false;
    bool clip = true;
    friend bool operator==(Culling, Culling) = default;
  };

  void readOption(std::string_view option, std::uint32_t line, TextureScope::Drawn drawn);
  void set(bool Culling::*member, bool value, TextureScope::Drawn drawn);
  void distrust(std::uint32_t line, const std::string& reason);
  void noteIgnored(std::uint32_t line, bool certifies);
  void note(std::uint32_t line, std::string text);
  void dropInvertNext(std::string_view follower);

  File& file_;
  Certification certification_ = Certification::Open;
  bool saidNoCertify_ = false;
  Culling withImages_;
  Culling withoutImages_;
  bool hasDrawn_ = false;
  /// A noted fault already tells why the file is not certified.
  bool refusalNoted_ = false;
  /// The line of the INVERTNEXT that waits for its reference; 0 for none.
  std::uint32_t invertNext_ = 0;
};

}  // namespace brickshot::ldraw
