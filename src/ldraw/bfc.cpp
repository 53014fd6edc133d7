#include "ldraw/bfc.hpp"

namespace brickshot::ldraw {

void BfcState::read(Words words, std::uint32_t line) {
  invertNext_ = false;
  bool saidClockwise = false;
  bool saidCounterClockwise = false;
  bool saidClip = false;
  bool saidNoClip = false;
  while (!words.done() && !words.rest().starts_with("//")) {
    const std::string_view option = words.next();
    saidClockwise |= option == "CW";
    saidCounterClockwise |= option == "CCW";
    saidClip |= option == "CLIP";
    saidNoClip |= option == "NOCLIP";
    readOption(option, line);
  }
  if (saidClockwise && saidCounterClockwise) distrust(line, "BFC CW contradicts CCW");
  if (saidClip && saidNoClip) distrust(line, "BFC CLIP contradicts NOCLIP");
}

void BfcState::readOption(std::string_view option, std::uint32_t line) {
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
    clockwise_ = option == "CW";
  } else if (option == "CLIP" || option == "NOCLIP") {
    clip_ = option == "CLIP";
  } else if (option == "INVERTNEXT") {
    invertNext_ = true;
  } else {
    distrust(line, "unknown BFC option '" + excerpt(option) + "'");
  }
  if (certification_ == Certification::Open) certification_ = Certification::Certified;
}

void BfcState::distrust(std::uint32_t line, const std::string& reason) {
  if (certification_ == Certification::Distrusted) return;
  certification_ = Certification::Distrusted;
  file_.report(Severity::Warning, line, reason + "; this file's faces are drawn from both sides");
}

void BfcState::skipLine() {
  invertNext_ = false;
}

void BfcState::apply(Command& command) {
  if (certification_ == Certification::Open) certification_ = Certification::Refused;
  const bool certified = certification_ == Certification::Certified;
  command.cull = certified && clip_;
  command.clockwise = certified && clockwise_;
  command.invert = certified && invertNext_;
  invertNext_ = false;
}

void BfcState::finish() {
  file_.certified = certification_ == Certification::Certified;
  if (certification_ != Certification::Distrusted) return;
  for (Command& command : file_.commands) command.cull = false;
}

}  // namespace brickshot::ldraw
