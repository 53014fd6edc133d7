#include "ldraw/file.hpp"

namespace brickshot::ldraw {
namespace {

constexpr std::size_t kMostDiagnostics = 100;

}  // namespace

void File::indexReferences() {
  referenceCommands.resize(references.size());
  nameUses.assign(names.size(), {});
  for (std::uint32_t index = 0; index < commands.size() && !names.empty(); ++index) {
    Command& command = commands[index];
    if (command.type != LineType::Reference) continue;
    referenceCommands[command.indices[0]] = index;
    command.indices[1] = references[command.indices[0]].name;
    NameUses& uses = nameUses[command.indices[1]];
    if (uses.count++ == 0) uses.firstCommand = index;
    uses.nameColors = uses.nameColors || command.namesColor();
  }
}

const Color* File::colorAt(ColorCode code, std::uint32_t line) const {
  auto after = colors.upper_bound({code, line});
  if (after == colors.begin() || (--after)->first.first != code) return nullptr;
  return &after->second;
}

bool File::wantsReport(Severity severity) const {
  if (diagnostics.size() <= kMostDiagnostics) return true;
  return severity == Severity::Incomplete && diagnostics.back().severity != Severity::Incomplete;
}

void File::report(Severity severity, std::uint32_t line, std::string text) {
  if (!wantsReport(severity)) return;
  if (diagnostics.size() >= kMostDiagnostics) text += " (further faults in this file are not listed)";
  diagnostics.push_back({severity, label, line, std::move(text)});
}

std::uint64_t File::memoryBytes() const {
  constexpr std::size_t kColorBytes = 160;
  std::uint64_t printBytes = faceCoordinates.capacity() * sizeof(FaceCoordinates);
  for (const Print& print : prints) printBytes += sizeof(Print) + print.image.capacity();
  return sizeof(File) + printBytes + commands.capacity() * sizeof(Command) +
         references.capacity() * (sizeof(Reference) + sizeof(std::uint32_t)) +
         names.capacity() * (sizeof(Name) + sizeof(NameUses)) + points.capacity() * sizeof(vec3) +
         colors.size() * kColorBytes;
}

}  // namespace brickshot::ldraw
