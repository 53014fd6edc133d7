#pragma once

#include <cstring>
#include <limits>

#include "support/math.hpp"
#include "support/simd4.hpp"

namespace brickshot::mesh {

/// With 0 in the last lane. Taking x and y as one number spares a load and a shuffle.
[[gnu::always_inline]] inline Float4 widened(const vec3& point) {
  using Double2 [[gnu::vector_size(16)]] = double;
  double pair = 0;
  std::memcpy(&pair, &point, sizeof pair);
  return __builtin_shufflevector(reinterpret_cast<Float4>(Double2{pair, 0}), Float4{point.z, 0, 0, 0}, 0, 1, 4, 5);
}

/// A box that grows by widened points.
class PointBounds {
 public:
  [[gnu::always_inline]] void add(Float4 point) {
    low_ = min4(low_, point);
    high_ = max4(high_, point);
  }
  [[nodiscard]] Box box() const { return {{low_[0], low_[1], low_[2]}, {high_[0], high_[1], high_[2]}}; }

 private:
  Float4 low_ = splat4(std::numeric_limits<float>::infinity());
  Float4 high_ = -low_;
};

}  // namespace brickshot::mesh
