#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "mesh/node.hpp"

namespace brickshot::model {

using mesh::Node;
using mesh::Tally;

/// Collects faults, each once.
class Faults {
 public:
  void add(Diagnostic diagnostic);
  /// False once there are too many for another of this kind to be kept.
  [[nodiscard]] bool wants(Severity severity) const;
  [[nodiscard]] const std::vector<Diagnostic>& list() const { return list_; }

 private:
  std::vector<Diagnostic> list_;
  std::set<std::tuple<std::string, std::uint32_t, std::string>> seen_;
  bool incomplete_ = false;
};

/// All the files of one model. Once it is tallied, it has no cycle.
struct Graph {
  /// The root is the first.
  std::deque<Node> nodes;
  /// Where the root is a chosen submodel: the main file, whose colours it would have inherited.
  std::shared_ptr<const ldraw::File> enclosingFile;
  /// The files on disk that it was read from, but for the library's.
  std::vector<std::string> ownFiles;
  std::set<std::string> missing;
  Faults faults;
  /// The tables that it was linked by. Nothing reads them, and they are here to be freed when a thread has time.
  std::shared_ptr<const void> scaffolding;

  [[nodiscard]] const Node& root() const { return nodes.front(); }
};

}  // namespace brickshot::model
