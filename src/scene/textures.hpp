#pragma once

#include <map>
#include <memory>
#include <string>

#include "ldraw/finder.hpp"
#include "scene/graph.hpp"

namespace brickshot::scene {

/// Loads the texture images of one model, each once.
class TextureLoader {
 public:
  TextureLoader(const ldraw::Finder& finder, Cache& libraryCache, const Limits& limits)
      : finder_(finder), libraryCache_(libraryCache), limits_(limits) {}

  /// Fills in the node's images and scopes, and takes the fallbacks, or what they stand in for, out of `drawn`.
  void attach(Node& node, const ldraw::Place* place, Faults& faults);

 private:
  struct Loaded {
    std::shared_ptr<const Texture> texture;
    /// Why there is no texture.
    std::string fault;
    bool fromLibraryAlone = true;
  };

  const Loaded& load(const ldraw::Place* place, const ldraw::Name& name);
  Loaded decode(const ldraw::ImageSource& source, const ldraw::Name& name);

  const ldraw::Finder& finder_;
  Cache& libraryCache_;
  const Limits& limits_;
  std::map<std::pair<const ldraw::Place*, std::string>, Loaded> byName_;
  std::map<std::string, Loaded> byIdentity_;
  std::uint64_t pixels_ = 0;
};

}  // namespace brickshot::scene
