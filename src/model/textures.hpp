#pragma once

#include <map>
#include <memory>
#include <string>

#include "brickshot/model.hpp"
#include "library/finder.hpp"
#include "model/graph.hpp"

namespace brickshot::model {

/// Loads the texture images of one model, each once.
class TextureLoader {
 public:
  TextureLoader(library::Finder& finder, Cache& libraryCache, const LoadOptions& options)
      : finder_(finder), libraryCache_(libraryCache), options_(options) {}

  /// Fills in the node's images and scopes, and takes the fallbacks, or what they stand in for, out of `drawn`.
  void attach(Node& node, const library::Place* place, Faults& faults);

  /// Whether images were only measured, for being large. The nodes then lack them, and serve only to check limits.
  [[nodiscard]] bool hasDeferred() const { return !deferred_.empty(); }
  /// Decodes them, and defers no more.
  void decodeDeferred();

 private:
  struct Loaded {
    std::shared_ptr<const Texture> texture;
    /// Why it cannot be drawn; empty if it can.
    std::string fault;
    bool fromLibraryAlone = true;
  };
  struct Encoded {
    Loaded* loaded;
    std::string subject;
    std::string cacheKey;
    std::string bytes;
  };

  /// False if the map's lines are drawn without it.
  bool attachMap(Node& node, const ldraw::TextureMap& map, const library::Place* place, Faults& faults);
  void attachPrint(Node& node, const ldraw::Print& print, Faults& faults);
  const Loaded& load(const library::Place* place, const ldraw::Name& name);
  const Loaded& loadAnew(const library::Place* place, const ldraw::Name& name);
  void measure(Encoded image);
  void decode(const Encoded& image) const;

  library::Finder& finder_;
  Cache& libraryCache_;
  const LoadOptions& options_;
  std::map<std::pair<const library::Place*, std::string>, const Loaded*> byName_;
  std::map<std::string, Loaded> byIdentity_;
  /// By their bytes, as PartDesigner repeats an image for each subfile that it covers.
  std::map<std::string, Loaded> prints_;
  std::deque<Loaded> absent_;
  std::uint64_t pixels_ = 0;
  std::vector<Encoded> deferred_;
  bool mayDefer_ = true;
};

}  // namespace brickshot::model
