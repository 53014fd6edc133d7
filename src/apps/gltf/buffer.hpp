#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "apps/gltf/tinygltf.hpp"
#include "brickshot/image.hpp"

// Each function appends to the document's one buffer, and returns the index of what it made.
namespace brickshot::gltf {

template <class Item>
int append(std::vector<Item>& items, Item item) {
  items.push_back(std::move(item));
  return static_cast<int>(items.size()) - 1;
}

/// Throws an Error of kind Limit if a file of this size is too large for the format.
void checkFileSize(std::size_t bytes);

// These make an accessor.
int addPositions(tinygltf::Model& document, std::span<const std::array<float, 3>> positions);
int addNormals(tinygltf::Model& document, std::span<const std::array<float, 3>> normals);
int addCoordinates(tinygltf::Model& document, std::span<const std::array<float, 2>> coordinates);
int addIndices(tinygltf::Model& document, std::span<const std::uint32_t> indices);

/// Makes a texture whose edges stretch outwards, but for its sides if it `wraps`.
int addTexture(tinygltf::Model& document, const Image& image, bool wraps);

}  // namespace brickshot::gltf
