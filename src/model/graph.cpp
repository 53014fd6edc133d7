#include "model/graph.hpp"

namespace brickshot::model {
namespace {

constexpr std::size_t kMostFaults = 1000;

}  // namespace

bool Faults::wants(Severity severity) const {
  return list_.size() <= kMostFaults || (!incomplete_ && severity == Severity::Incomplete);
}

void Faults::add(Diagnostic diagnostic) {
  if (!wants(diagnostic.severity)) return;
  if (!seen_.emplace(diagnostic.file, diagnostic.line, diagnostic.text).second) return;
  if (list_.size() >= kMostFaults) diagnostic.text += " (further faults are not listed)";
  incomplete_ = incomplete_ || diagnostic.severity == Severity::Incomplete;
  list_.push_back(std::move(diagnostic));
}

}  // namespace brickshot::model
