#include "apps/gltf/buffer.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <limits>
#include <string>

#include "brickshot/diagnostics.hpp"

namespace brickshot::gltf {
namespace {

static_assert(std::endian::native == std::endian::little, "numbers are copied into the file as they are");

constexpr std::size_t kAlignment = 4;
constexpr int kNoTarget = 0;

template <class Item>
int addView(tinygltf::Model& document, std::span<const Item> items, int target) {
  assert(!items.empty());
  if (document.buffers.empty()) document.buffers.emplace_back();
  std::vector<unsigned char>& data = document.buffers.front().data;
  checkFileSize(data.size() + items.size_bytes());
  tinygltf::BufferView view;
  view.buffer = 0;
  view.byteOffset = data.size();
  view.byteLength = items.size_bytes();
  view.target = target;
  const auto* bytes = reinterpret_cast<const unsigned char*>(items.data());
  data.insert(data.end(), bytes, bytes + items.size_bytes());
  data.resize((data.size() + kAlignment - 1) / kAlignment * kAlignment);
  return append(document.bufferViews, std::move(view));
}

template <class Item>
int addAccessor(tinygltf::Model& document, std::span<const Item> items, int componentType, int type) {
  const int target = type == TINYGLTF_TYPE_SCALAR ? TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER : TINYGLTF_TARGET_ARRAY_BUFFER;
  tinygltf::Accessor accessor;
  accessor.bufferView = addView(document, items, target);
  accessor.componentType = componentType;
  accessor.type = type;
  accessor.count = items.size();
  return append(document.accessors, std::move(accessor));
}

}  // namespace

void checkFileSize(std::size_t bytes) {
  if (bytes > std::numeric_limits<std::uint32_t>::max())
    throw Error(ErrorKind::Limit, "the scene needs more than the 4 GiB that a .glb file can hold");
}

int addPositions(tinygltf::Model& document, std::span<const std::array<float, 3>> positions) {
  const int index = addAccessor(document, positions, TINYGLTF_COMPONENT_TYPE_FLOAT, TINYGLTF_TYPE_VEC3);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto [low, high] = std::ranges::minmax(positions, {}, [axis](const auto& point) { return point[axis]; });
    document.accessors.back().minValues.push_back(low[axis]);
    document.accessors.back().maxValues.push_back(high[axis]);
  }
  return index;
}

int addNormals(tinygltf::Model& document, std::span<const std::array<float, 3>> normals) {
  return addAccessor(document, normals, TINYGLTF_COMPONENT_TYPE_FLOAT, TINYGLTF_TYPE_VEC3);
}

int addCoordinates(tinygltf::Model& document, std::span<const std::array<float, 2>> coordinates) {
  return addAccessor(document, coordinates, TINYGLTF_COMPONENT_TYPE_FLOAT, TINYGLTF_TYPE_VEC2);
}

int addIndices(tinygltf::Model& document, std::span<const std::uint32_t> indices) {
  // The largest value of a type is kept for restarting strips.
  if (std::ranges::max(indices) >= std::numeric_limits<std::uint16_t>::max())
    return addAccessor(document, indices, TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT, TINYGLTF_TYPE_SCALAR);
  const std::vector<std::uint16_t> narrow(indices.begin(), indices.end());
  return addAccessor(document, std::span(narrow), TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT, TINYGLTF_TYPE_SCALAR);
}

int addTexture(tinygltf::Model& document, const Image& image, bool wraps) {
  const std::string png = encodePng(image);
  tinygltf::Image source;
  source.bufferView = addView(document, std::span(png), kNoTarget);
  source.mimeType = "image/png";
  tinygltf::Sampler sampler;
  sampler.magFilter = TINYGLTF_TEXTURE_FILTER_LINEAR;
  sampler.minFilter = TINYGLTF_TEXTURE_FILTER_LINEAR_MIPMAP_LINEAR;
  sampler.wrapS = wraps ? TINYGLTF_TEXTURE_WRAP_REPEAT : TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE;
  sampler.wrapT = TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE;
  tinygltf::Texture texture;
  texture.source = append(document.images, std::move(source));
  texture.sampler = append(document.samplers, std::move(sampler));
  return append(document.textures, std::move(texture));
}

}  // namespace brickshot::gltf
