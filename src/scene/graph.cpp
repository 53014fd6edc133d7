#include "scene/graph.hpp"

namespace brickshot::scene {

void Faults::add(Diagnostic diagnostic) {
  constexpr std::size_t kMostFaults = 1000;
  const bool firstIncomplete = !incomplete_ && diagnostic.severity == Severity::Incomplete;
  if (list_.size() > kMostFaults && !firstIncomplete) return;
  if (!seen_.emplace(diagnostic.file, diagnostic.line, diagnostic.text).second) return;
  if (list_.size() >= kMostFaults) diagnostic.text += " (further faults are not listed)";
  incomplete_ = incomplete_ || firstIncomplete;
  list_.push_back(std::move(diagnostic));
}

}  // namespace brickshot::scene
