// LDraw.org Language Extension for Back Face Culling (BFC), 2006. Several options on one line are from its 2003 draft.

#include "ldraw/bfc.hpp"

#include <algorithm>

namespace brickshot::ldraw {
namespace {

constexpr std::size_t kMostBfcFaults = 1000;

constexpr std::array<std::string_view, 7> kBfcOptions{"CERTIFY", "NOCERTIFY", "CW",        "CCW",
                                                      "CLIP",    "NOCLIP",    "INVERTNEXT"};

}  // namespace

bool isBfcOption(std::string_view word) {
  return std::ranges::find(kBfcOptions, word) != kBfcOptions.end();
}

bool isBfcOptionInAnyCase(std::string_view word) {
  return std::ranges::any_of(kBfcOptions, [word](std::string_view option) { return equalsIgnoringCase(word, option); });
}

void BfcState::read(Words words, std::uint32_t line, TextureScope::Drawn drawn) {
  dropInvertNext("another BFC statement");
  if (words.done()) note(line, "BFC statement without an option");
  const bool wasRefused = certification_ == Certification::Refused;
  bool certifies = false;
  bool saidClockwise = false;
  bool saidCounterClockwise = false;
  bool saidClip = false;
  bool saidNoClip = false;
  while (!words.done() && !words.rest().starts_with("//")) {
    const std::string_view option = words.next();
    certifies |= option == "CERTIFY" || option == "NOCERTIFY";
    saidClockwise |= option == "CW";
    saidCounterClockwise |= option == "CCW";
    saidClip |= option == "CLIP";
    saidNoClip |= option == "NOCLIP";
    readOption(option, line, drawn);
  }
  if (saidClockwise && saidCounterClockwise) distrust(line, "BFC CW contradicts CCW");
  if (saidClip && saidNoClip) distrust(line, "BFC CLIP contradicts NOCLIP");
  if (wasRefused || (certifies && hasDrawn_)) noteIgnored(line, certifies);
}

void BfcState::noteIgnored(std::uint32_t line, bool certifies) {
  if (certifies && hasDrawn_) {
    note(line, "BFC CERTIFY or NOCERTIFY comes after a line that draws, and is ignored");
    refusalNoted_ = true;
  } else if (!certifies && !refusalNoted_) {
    note(line, "BFC statement in a file that is not certified; it is ignored");
  }
}

void BfcState::set(bool Culling::*member, bool value, TextureScope::Drawn drawn) {
  if (drawn != TextureScope::Drawn::WithoutImage) withImages_.*member = value;
  if (drawn != TextureScope::Drawn::WithImage) withoutImages_.*member = value;
}

void BfcState::readOption(std::string_view option, std::uint32_t line, TextureScope::Drawn drawn) {
  if (option == "NOCERTIFY") {
    saidNoCertify_ = true;
    if (certification_ == Certification::Certified)
      distrust(line, "BFC NOCERTIFY contradicts an earlier BFC statement");
    if (certification_ == Certification::Open) certification_ = Certification::Refused;
    return;
  }
  if (option == "CERTIFY") {
    if (saidNoCertify_) distrust(line, "BFC CERTIFY contradicts NOCERTIFY");
  } else if (option == "CW" || option == "CCW") {
    set(&Culling::clockwise, option == "CW", drawn);
  } else if (option == "CLIP" || option == "NOCLIP") {
    set(&Culling::clip, option == "CLIP", drawn);
  } else if (option == "INVERTNEXT") {
    invertNext_ = line;
  } else {
    if (isBfcOptionInAnyCase(option)) note(line, "BFC option '" + excerpt(option) + "' must be in upper case");
    distrust(line, "unknown BFC option '" + excerpt(option) + "'");
  }
  if (certification_ == Certification::Open) certification_ = Certification::Certified;
}

void BfcState::distrust(std::uint32_t line, const std::string& reason) {
  note(line, reason);
  if (certification_ == Certification::Distrusted) return;
  certification_ = Certification::Distrusted;
  file_.report(Severity::Warning, line, reason + "; this file's faces are drawn from both sides");
}

void BfcState::note(std::uint32_t line, std::string text) {
  auto& faults = file_.bfcFaults;
  if (faults.size() < kMostBfcFaults && (faults.empty() || faults.back().first != line))
    faults.emplace_back(line, std::move(text));
}

void BfcState::dropInvertNext(std::string_view follower) {
  if (invertNext_ == 0) return;
  note(invertNext_, "BFC INVERTNEXT is followed by " + std::string(follower) + ", not by a reference; it is ignored");
  invertNext_ = 0;
}

void BfcState::skipMeta(std::string_view keyword, Words words, std::uint32_t line) {
  skipLine();
  if (!equalsIgnoringCase(keyword.substr(keyword.starts_with('!') ? 1 : 0), "BFC") ||
      !isBfcOptionInAnyCase(words.peek()))
    return;
  note(line, "'" + std::string(keyword) + "' must be written 'BFC', in upper case; the line is taken for a comment");
  refusalNoted_ |= certification_ == Certification::Open;
}

void BfcState::skipLine() {
  dropInvertNext("a comment or a meta");
}

void BfcState::apply(Command& command, TextureScope::Drawn drawn) {
  if (certification_ == Certification::Open) certification_ = Certification::Refused;
  const bool certified = certification_ == Certification::Certified;
  const Culling culling = drawn == TextureScope::Drawn::WithoutImage ? withoutImages_ : withImages_;
  // Whether the image will be found is not known here, so a line that depends on it keeps both sides.
  const bool isCertain = drawn != TextureScope::Drawn::Always || withImages_ == withoutImages_;
  command.cull = certified && culling.clip && isCertain;
  command.clockwise = certified && culling.clockwise;
  command.invert = certified && invertNext_ != 0;
  if (command.type != LineType::Reference) dropInvertNext(command.isPolygon() ? "a polygon" : "a line");
  invertNext_ = 0;
  hasDrawn_ = true;
}

void BfcState::finish() {
  dropInvertNext("the end of the file");
  file_.certified = certification_ == Certification::Certified;
  if (certification_ != Certification::Distrusted) return;
  for (Command& command : file_.commands) command.cull = false;
}

}  // namespace brickshot::ldraw
