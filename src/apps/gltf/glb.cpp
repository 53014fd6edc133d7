#include "apps/gltf/glb.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>
#include <vector>

#include "apps/gltf/buffer.hpp"
#include "apps/gltf/materials.hpp"
#include "apps/gltf/nodes.hpp"

namespace brickshot::gltf {
namespace {

/// A glTF material has one print, so each further one lies on a copy of its faces, this many LDU above the last.
constexpr float kOverlayLift = 0.02F;
constexpr int kNoMesh = -1;

/// A file's name may hold any bytes, but JSON only UTF-8.
std::string asUtf8(const std::string& name) {
  using nlohmann::json;
  return json::parse(json(name).dump(-1, ' ', false, json::error_handler_t::replace)).get<std::string>();
}

double radiusOf(const IndexedMesh& mesh) {
  double squared = 0;
  for (const MeshSection& section : mesh.sections) {
    for (const auto& [x, y, z] : section.positions)
      squared = std::max(squared, double{x} * x + double{y} * y + double{z} * z);
  }
  return std::sqrt(squared);
}

/// A glTF mesh names its materials, so a part has one for each way that it is painted. They share their vertices.
class Meshes {
 public:
  Meshes(tinygltf::Model& document, const Export& scene)
      : document_(document), geometry_(scene.geometry), materials_(document, geometry_.materials, scene.colors) {}

  /// kNoMesh if none of it shows.
  int indexOf(const MeshInstance& instance) {
    const auto [known, isNew] = indices_.try_emplace({instance.mesh, instance.materials}, kNoMesh);
    if (!isNew) return known->second;
    const IndexedMesh& source = geometry_.meshes[instance.mesh];
    tinygltf::Mesh mesh;
    mesh.name = asUtf8(source.name);
    for (std::size_t section = 0; section < source.sections.size(); ++section)
      addSection(mesh, source.sections[section], instance.materials[section]);
    if (!mesh.primitives.empty()) known->second = append(document_.meshes, std::move(mesh));
    return known->second;
  }

 private:
  void addSection(tinygltf::Mesh& mesh, const MeshSection& section, std::size_t material) {
    if (section.indices.empty() || (geometry_.materials[material].color.a == 0 && section.textures.empty())) return;
    const auto [known, isNew] = layers_.try_emplace(&section);
    if (isNew) known->second = layersOf(section);
    MaterialUse use{material, section.kind == MeshSection::Kind::Lines, section.twoSided};
    auto texture = section.textures.rbegin();
    for (tinygltf::Primitive primitive : known->second) {
      if (texture != section.textures.rend()) {
        use.print = texture->image.get();
        use.wraps = texture->wraps;
        ++texture;
      }
      primitive.material = materials_.indexOf(use);
      mesh.primitives.push_back(std::move(primitive));
      use.isOverlay = true;
    }
  }

  /// One primitive for each print, lowest first, or a plain one.
  std::vector<tinygltf::Primitive> layersOf(const MeshSection& section) {
    tinygltf::Primitive primitive;
    primitive.mode = section.kind == MeshSection::Kind::Lines ? TINYGLTF_MODE_LINE : TINYGLTF_MODE_TRIANGLES;
    primitive.indices = addIndices(document_, section.indices);
    primitive.attributes["POSITION"] = addPositions(document_, section.positions);
    if (!section.normals.empty()) primitive.attributes["NORMAL"] = addNormals(document_, section.normals);
    if (section.textures.empty()) return {primitive};

    std::vector<tinygltf::Primitive> layers;
    std::vector<std::array<float, 3>> lifted = section.positions;
    for (auto texture = section.textures.rbegin(); texture != section.textures.rend(); ++texture) {
      if (!layers.empty()) {
        for (std::size_t vertex = 0; vertex < lifted.size(); ++vertex) {
          for (std::size_t axis = 0; axis < 3; ++axis)
            lifted[vertex][axis] += kOverlayLift * section.normals[vertex][axis];
        }
        primitive.attributes["POSITION"] = addPositions(document_, lifted);
      }
      primitive.attributes["TEXCOORD_0"] = addCoordinates(document_, borderedCoordinates(*texture));
      layers.push_back(primitive);
    }
    return layers;
  }

  tinygltf::Model& document_;
  const SceneGeometry& geometry_;
  Materials materials_;
  std::map<std::pair<std::size_t, std::vector<std::size_t>>, int> indices_;
  std::map<const MeshSection*, std::vector<tinygltf::Primitive>> layers_;
};

}  // namespace

std::string encodeGlb(const Export& scene) {
  tinygltf::Model document;
  document.asset.generator = "brickshot " BRICKSHOT_VERSION;
  std::vector<double> radii;
  radii.reserve(scene.geometry.meshes.size());
  for (const IndexedMesh& mesh : scene.geometry.meshes) radii.push_back(radiusOf(mesh));
  Meshes meshes(document, scene);
  std::vector<int> parts;
  for (const MeshInstance& instance : scene.geometry.instances) {
    const int mesh = meshes.indexOf(instance);
    if (mesh != kNoMesh) parts.push_back(addPlacement(document, mesh, instance.transform, radii[instance.mesh]));
  }
  if (parts.empty()) throw Error(ErrorKind::BadInput, fmt::format("{}: nothing to export", scene.name));

  tinygltf::Scene whole;
  whole.nodes = {addModelRoot(document, asUtf8(scene.name), std::move(parts)),
                 addCamera(document, scene.camera, scene.bounds)};
  document.defaultScene = append(document.scenes, std::move(whole));
  std::ostringstream stream;
  // Running out of memory must not pass for the file's end.
  stream.exceptions(std::ios::badbit);
  tinygltf::TinyGLTF().WriteGltfSceneToStream(&document, stream, /*prettyPrint=*/false, /*writeBinary=*/true);
  std::string bytes = std::move(stream).str();
  checkFileSize(bytes.size());
  return bytes;
}

}  // namespace brickshot::gltf
