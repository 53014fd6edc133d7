#include "raster/clear_layers.hpp"

#include <algorithm>
#include <limits>

namespace brickshot::raster {

Surfaces ClearLayers::over(std::size_t group, std::size_t number) const {
  const Layer& layer = layerOf(stackOf(group), number);
  const auto half = [first = firstLaneOf(group)]<class T>(const Batch<T>& values) {
    Lanes<T> lanes;
    std::copy_n(values.begin() + first, kLanes, lanes.begin());
    return lanes;
  };
  return {half(layer.depth), half(layer.face), half(layer.paint), half(layer.normal), half(layer.slope)};
}

void ClearLayers::clear() {
  if (used_ > 1) counts.fill(0);
  used_ = 1;
}

void ClearLayers::grow() {
  static_assert(kStacks * (kMostLayers + 1) <= std::numeric_limits<Place>::max());
  room_ += kStacks;
  pool_.resize(room_);
  pool_.front().depth.fill(-kFarDepth);
}

}  // namespace brickshot::raster
