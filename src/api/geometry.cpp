#include "brickshot/geometry.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "api/conversions.hpp"
#include "api/scene_state.hpp"
#include "ldraw/budget.hpp"

namespace brickshot {
namespace {

/// What an instance changes in its mesh besides placing and painting it.
struct MeshVariant {
  const scene::Mesh* mesh = nullptr;
  scene::Cull cull = scene::Cull::Never;
  bool flattened = false;
  bool inverted = false;
  /// Set only if the mesh has lettering, which must read the right way round.
  bool mirrored = false;
  bool textured = false;

  friend auto operator<=>(const MeshVariant&, const MeshVariant&) = default;
};

MeshVariant variantOf(const scene::Instance& instance, bool textured) {
  const bool lettered = std::ranges::any_of(instance.mesh->nestedInstances, &scene::NestedInstance::lettered);
  return {instance.mesh, instance.cull, instance.flattened, instance.inverted, instance.mirrored && lettered, textured};
}

/// With each of its studs.
std::uint64_t expandedElements(const scene::Mesh& mesh) {
  std::uint64_t elements = 0;
  for (const scene::Cluster& cluster : mesh.clusters) {
    const bool isNested = cluster.kind == scene::Cluster::Kind::NestedInstance;
    elements += isNested ? expandedElements(*mesh.nestedInstances[cluster.first].mesh) : cluster.count;
  }
  return elements;
}

/// Turns the rasterizer's blocks into sections with shared vertices.
class MeshIndexer {
 public:
  explicit MeshIndexer(const MeshVariant& variant) : variant_(variant) {
    add(*variant.mesh, {.cull = variant.cull, .inverted = variant.inverted});
  }

  std::vector<MeshSection> takeSections() { return std::move(sections_); }
  /// By section.
  std::vector<std::uint32_t> takeSlots() { return std::move(slots_); }

 private:
  /// Where the mesh itself, or one nested in it, stands.
  struct Pose {
    mat3 linear{1};
    vec3 offset{0};
    scene::Cull cull = scene::Cull::Never;
    bool inverted = false;
    bool mirrored = false;
    /// The outer mesh's slot for each of a nested one's.
    const std::uint32_t* outerSlots = nullptr;
  };

  struct Vertex {
    std::array<float, 3> position{};
    std::array<float, 3> normal{};
    /// By layer.
    std::vector<std::array<float, 2>> onTextures{};

    friend bool operator<(const Vertex& a, const Vertex& b) {
      return std::tie(a.position, a.normal, a.onTextures) < std::tie(b.position, b.normal, b.onTextures);
    }
  };

  static std::array<float, 3> plain(const vec3& v) { return {v.x, v.y, v.z}; }

  void add(const scene::Mesh& mesh, const Pose& pose) {
    using enum scene::Cluster::Kind;
    for (const scene::Cluster& cluster : mesh.clusters) {
      if (cluster.kind == NestedInstance) addNested(mesh.nestedInstances[cluster.first], pose);
      if (cluster.kind == NestedInstance || cluster.kind == OptionalLines) continue;
      const bool culled = !variant_.flattened && scene::cullWithin(cluster.cull, pose.cull) == scene::Cull::Always;
      const std::size_t section = sectionFor(pose.outerSlots != nullptr ? pose.outerSlots[cluster.slot] : cluster.slot,
                                             cluster.kind == Triangles && !culled);
      for (std::size_t item = 0; item < cluster.count; ++item) {
        const std::size_t block = cluster.first + item / scene::kBlockSize;
        const std::size_t lane = item % scene::kBlockSize;
        if (cluster.kind == Triangles) {
          addTriangle(section, mesh.triangles[block], lane, pose);
        } else {
          for (const scene::PointLanes& end : mesh.lines[block].ends)
            addVertex(section, {.position = plain(pose.linear * end.at(lane) + pose.offset)});
        }
      }
    }
  }

  void addNested(const scene::NestedInstance& nested, const Pose& outer) {
    assert(outer.outerSlots == nullptr);
    Pose pose{nested.linear,
              nested.offset,
              scene::cullWithin(nested.cull, outer.cull),
              nested.inverted != outer.inverted,
              nested.mirrored,
              &variant_.mesh->nestedSlots[nested.firstSlot]};
    if (nested.lettered && nested.mirrored != variant_.mirrored) {
      pose.linear[0] = -pose.linear[0];
      pose.mirrored = !pose.mirrored;
    }
    add(*nested.mesh, pose);
  }

  void addTriangle(std::size_t section, const scene::TriangleBlock& block, std::size_t lane, const Pose& pose) {
    // The adjugate's transpose carries normals as it does cross products, so they turn over along with the winding.
    const bool turnsOver = pose.inverted != pose.mirrored;
    const mat3 forNormals = glm::transpose(adjugate(pose.linear)) * (turnsOver ? -1.0F : 1.0F);
    const scene::Projector* projector = projectorOf(slots_[section]);
    std::array<Vertex, 3> vertices;
    std::array<dvec3, 3> inFile{};
    for (std::size_t corner = 0; corner < 3; ++corner) {
      const vec3 position = pose.linear * block.corners[corner].at(lane) + pose.offset;
      const vec3 normal = scene::unpackNormal(block.normals[corner][lane]);
      const vec3 turned = unitOrZero(dvec3(forNormals * normal));
      // A stud that is squashed flat leaves its sides no direction.
      vertices[corner] = {plain(position), plain(turned != vec3(0) ? turned : unitOrZero(normal))};
      inFile[corner] = dvec3(position) + variant_.mesh->origin;
    }
    if (projector != nullptr) addTextureCoordinates(vertices, *projector, projector->frameFromMesh, inFile);
    if (turnsOver) std::swap(vertices[1], vertices[2]);
    for (const Vertex& vertex : vertices) addVertex(section, vertex);
  }

  static void addTextureCoordinates(std::array<Vertex, 3>& vertices, const scene::Projector& layer,
                                    const Affine& intoFrame, std::array<dvec3, 3> corners) {
    for (dvec3& corner : corners) corner = intoFrame(corner);
    const std::array<dvec2, 3> positions = layer.positionsOf(corners);
    for (std::size_t corner = 0; corner < 3; ++corner) {
      const vec2 position(positions[corner]);
      vertices[corner].onTextures.push_back({position.x, position.y});
    }
    if (layer.below) addTextureCoordinates(vertices, *layer.below, layer.belowFromFrame, corners);
  }

  void addVertex(std::size_t number, const Vertex& vertex) {
    MeshSection& section = sections_[number];
    const auto [known, isNew] =
        indices_[number].try_emplace(vertex, static_cast<std::uint32_t>(section.positions.size()));
    section.indices.push_back(known->second);
    if (!isNew) return;
    section.positions.push_back(vertex.position);
    if (section.kind == MeshSection::Kind::Triangles) section.normals.push_back(vertex.normal);
    for (std::size_t layer = 0; layer < section.textures.size(); ++layer)
      section.textures[layer].coordinates.push_back(vertex.onTextures[layer]);
  }

  [[nodiscard]] const scene::Projector* projectorOf(std::uint32_t slot) const {
    const int index = variant_.mesh->slots[slot].projector;
    return index >= 0 && variant_.textured ? &variant_.mesh->projectors[static_cast<std::size_t>(index)] : nullptr;
  }

  std::size_t sectionFor(std::uint32_t slot, bool twoSided) {
    const auto [known, isNew] = sectionNumbers_.try_emplace({slot, twoSided}, sections_.size());
    if (!isNew) return known->second;
    MeshSection& section = sections_.emplace_back();
    section.kind = variant_.mesh->slots[slot].isLine ? MeshSection::Kind::Lines : MeshSection::Kind::Triangles;
    section.twoSided = twoSided;
    for (const scene::Projector* layer = projectorOf(slot); layer != nullptr; layer = layer->below.get())
      section.textures.push_back({{layer->texture, &layer->texture->image()}, {}, layer->wraps()});
    slots_.push_back(slot);
    indices_.emplace_back();
    return known->second;
  }

  MeshVariant variant_;
  std::vector<MeshSection> sections_;
  /// By section.
  std::vector<std::uint32_t> slots_;
  std::vector<std::map<Vertex, std::uint32_t>> indices_;
  std::map<std::pair<std::uint32_t, bool>, std::size_t> sectionNumbers_;
};

auto sortingKeyOf(const Material& material) {
  const auto channels = [](Rgba color) { return std::array{color.r, color.g, color.b, color.a}; };
  return std::tuple(channels(material.color), material.finish, material.luminance, channels(material.grainColor),
                    material.grainShare, material.grainSize);
}

}  // namespace

SceneGeometry PreparedScene::geometry() const {
  const model::StagedScene& staged = state_->staged;
  const detail::ModelState& model = detail::Access::stateOf(state_->model);
  SceneGeometry geometry;
  std::map<MeshVariant, std::size_t> meshNumbers;
  std::vector<std::vector<std::uint32_t>> slotsOfSections;
  std::map<decltype(sortingKeyOf({})), std::size_t> materialNumbers;
  std::uint64_t elements = 0;
  for (std::size_t index = 0; index < staged.instances.size(); ++index) {
    const scene::Instance& instance = staged.instances[index];
    const MeshVariant variant = variantOf(instance, state_->staging.mode == Mode::Solid);
    const auto [mesh, isNew] = meshNumbers.try_emplace(variant, geometry.meshes.size());
    if (isNew) {
      elements += expandedElements(*instance.mesh);
      if (elements > model.limits.meshElements) ldraw::throwMeshLimit(model.graph.root().file->label, model.limits);
      MeshIndexer indexer(variant);
      geometry.meshes.push_back({staged.pieces[index]->node->file->name, indexer.takeSections()});
      slotsOfSections.push_back(indexer.takeSlots());
    }
    std::vector<std::size_t> materials;
    for (const std::uint32_t slot : slotsOfSections[mesh->second]) {
      const Material& material = staged.paints[staged.paintOfSlot[instance.firstSlot + slot]].material;
      const auto [known, isFirst] = materialNumbers.try_emplace(sortingKeyOf(material), geometry.materials.size());
      if (isFirst) geometry.materials.push_back(material);
      materials.push_back(known->second);
    }
    geometry.instances.push_back({mesh->second, detail::publicTransform(instance.worldFromMesh), std::move(materials)});
  }
  return geometry;
}

}  // namespace brickshot
