#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "mesh/node.hpp"
#include "mesh/soup.hpp"

namespace brickshot::mesh {

/// Follows the files of a mesh as it is flattened, and then gives the faces under Studio's prints their projectors.
class PrintPlacer {
 public:
  /// Gives the slot that is like another, but has this projector.
  using SlotMaker = std::function<std::uint32_t(std::uint32_t slot, int projector)>;

  /// Whether `enter` and `leave` must be called around this node. For most meshes they never are.
  [[nodiscard]] bool concerns(const Node& node) const { return !levels_.empty() || !node.printImages.empty(); }
  /// `reference` is its place among the references of the file above, and `face` the number of the next face.
  void enter(const Node& node, std::uint32_t reference, const Affine& meshFromFile, std::uint32_t face);
  void leave(std::uint32_t face);
  /// For the polygon that was last added to the soup. `reversed` tells that its corners were put in the other order.
  void addPolygon(const Soup& soup, const ldraw::File& file, const ldraw::Command& command, bool reversed);

  /// For faces with their own coordinates, before the soup is welded.
  void placeMapped(Soup& soup, scene::Mesh& mesh, const SlotMaker& slotWith) const;
  /// For projected prints, once the soup is tidy.
  void placeProjected(Soup& soup, scene::Mesh& mesh, const SlotMaker& slotWith);

 private:
  /// One use of a print.
  struct Use {
    const ldraw::Print* print = nullptr;
    std::shared_ptr<const Texture> texture;
    /// Of the file that declares it.
    Affine meshFromOwner;
    /// The steps of its path that lie behind.
    std::size_t steps = 0;
  };
  struct Level {
    std::vector<Use> underWay;
    /// Those without a box that cover this file.
    std::vector<Use> mapped;
    /// Its own in `projections_`.
    std::size_t firstProjection = 0;
    std::size_t endProjection = 0;
  };
  struct Projection {
    std::shared_ptr<const Texture> texture;
    /// Lengths in the box's space are those of the print's owner.
    Affine boxFromMesh;
    dvec3 halfSize{};
    Affine imageFromBox;
    std::uint32_t firstFace = 0;
    std::uint32_t endFace = 0;
  };
  struct MappedPolygon {
    std::size_t index = 0;
    std::shared_ptr<const Texture> texture;
    std::array<vec2, 4> coordinates{};
  };

  void addProjection(const Use& use, const Affine& meshFromFile, std::uint32_t face);
  [[nodiscard]] std::vector<std::size_t> polygonsUnder(const Projection& projection, const Soup& soup,
                                                       const dvec3& origin);
  void spend(std::size_t work);

  std::vector<Level> levels_;
  std::vector<Projection> projections_;
  std::vector<MappedPolygon> mapped_;
  const ldraw::File* firstOwner_ = nullptr;
  std::uint64_t work_ = 0;
};

}  // namespace brickshot::mesh
