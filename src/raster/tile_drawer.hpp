#pragma once

#include <span>
#include <vector>

#include "raster/kernels.hpp"

namespace brickshot::raster {

/// An instance, with the cells of the picture that it may touch, all four inclusive.
struct BinnedInstance {
  std::uint32_t index;
  int left, top, right, bottom;
  float nearest;
};

/// Draws tiles: opaque faces from front to back, skipping what they hide, then lines, then clear faces.
/// Boxes are tested against a coarse depth, as in Greene, Kass and Miller, "Hierarchical Z-buffer visibility", 1993.
class TileDrawer {
 public:
  /// False if no instance meets the tile, which is then left as it was.
  bool draw(const Frame& frame, const Kernels& kernels, glm::ivec2 corner, std::span<const BinnedInstance> candidates);
  [[nodiscard]] const Tile& tile() const { return tile_; }

 private:
  static constexpr std::uint32_t kNone = ~0U;
  static constexpr std::size_t kBuckets = 256;
  static constexpr std::size_t kBucketsPerWord = 64;
  /// In a tile more crowded than this, boxes are viewed again when their turn comes.
  static constexpr std::uint32_t kMostViews = 1024;

  /// A cluster of one of `placements_`, or with cluster kNone one of `candidates_`.
  struct Item {
    std::uint32_t placement;
    std::uint32_t cluster;
    /// Into `views_`, or kNone.
    std::uint32_t views = kNone;
    std::uint32_t next = kNone;
  };

  struct ClearFaces {
    Item item;
    float depth;
    /// How many clusters of clear faces the tile had met before.
    std::uint32_t found;
  };

  void enqueue(const Item& item, float nearest);
  void drain();
  void drawAllLines();
  void drawClearFaces();
  void visit(const Item& item);
  void visitInstance(const BinnedInstance& instance);
  [[nodiscard]] bool isCovered(const BinnedInstance& instance) const;
  void expand(const Placement& placement);
  [[nodiscard]] bool isWanted(const Placement& placement, const scene::Cluster& cluster) const;
  [[nodiscard]] bool isHidden(const Placement& placement, const scene::BoxBlock& boxes, std::size_t lane,
                              std::uint32_t keptViews) const;
  [[nodiscard]] bool culls(const Placement& placement, const scene::Cluster& cluster) const;
  void drawFaces(const Placement& placement, std::size_t clusterNumber);
  void drawLines(const Placement& placement, const scene::Cluster& cluster);
  void drawOutlines(const Placement& placement, const scene::Cluster& cluster);

  Tile tile_;
  const Frame* frame_ = nullptr;
  const Kernels* kernels_ = nullptr;
  std::span<const BinnedInstance> candidates_;
  std::vector<Placement> placements_;
  /// The first `viewCount_` are in use. The rest are kept, which spares clearing them.
  std::vector<BoxViews> views_;
  std::uint32_t viewCount_ = 0;
  /// A queue by depth: each bucket that has a bit in `filledBuckets_` heads a list through `items_`.
  std::vector<Item> items_;
  std::array<std::uint32_t, kBuckets> buckets_{};
  std::array<std::uint64_t, kBuckets / kBucketsPerWord> filledBuckets_{};
  std::size_t bucket_ = 0;
  float frontDepth_ = 0;
  float bucketsPerDepth_ = 0;
  /// These wait for the opaque depth to be final.
  std::vector<ClearFaces> clearFaces_;
  std::vector<Item> lines_;
  unsigned visits_ = 0;
};

}  // namespace brickshot::raster
