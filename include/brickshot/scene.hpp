#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "brickshot/geometry.hpp"
#include "brickshot/render.hpp"

namespace brickshot {

namespace detail {
struct SceneState;
}

struct BoundingBox {
  Vector3 low{};
  Vector3 high{};
};

/// The caller's memory to draw into. Rows run from top to bottom.
struct RenderTarget {
  std::span<Rgba> pixels{};
  /// Pixels from the start of one row to the next; 0 for the picture's width. What lies between rows is left alone.
  std::size_t stride = 0;
  /// Each that is not empty takes the place of Rendering's own, if the options ask for that buffer. They have one
  /// item for each pixel, whatever the stride.
  std::span<float> depth{};
  std::span<std::array<float, 3>> normals{};
  std::span<std::uint32_t> ids{};
};

/// A model at one step, painted and ready to be measured, exported, or drawn from many views.
/// It is immutable and keeps its model alive: copies share it, and any number of threads may use it at once.
class PreparedScene {
 public:
  /// Does the work for these options that does not depend on the view, the size or the light.
  /// Throws Error if the step, the colour or the seams are out of range. A step with nothing to draw is empty().
  explicit PreparedScene(const Model& model, const RenderOptions& options = {});

  /// The same as brickshot::render with these options. It prepares anew, for this call alone, if they change
  /// the step, the paint, the seams, `shadow` or `idBuffer`, or are the first to fit more than what is drawn.
  [[nodiscard]] Rendering render(const RenderOptions& options) const;
  /// The same without allocating the picture, so Rendering::image stays empty. After an Error, the target may hold
  /// part of a picture. Throws an Error of kind BadOption if the target is too small, or for `crop`.
  // NOLINTNEXTLINE(modernize-use-nodiscard): the picture is in the target.
  Rendering renderInto(const RenderTarget& target, const RenderOptions& options) const;

  /// Whether it draws with these options without preparing anew. Throws Error if their step is out of range.
  [[nodiscard]] bool serves(const RenderOptions& options) const;
  [[nodiscard]] bool empty() const;

  // Exact measures of what a view is fitted around, which leaves out lines under BBOX_IGNORE. All are 0 if empty().
  [[nodiscard]] BoundingBox bounds() const;
  /// The largest dot product of `direction` with a vertex measured from `origin`.
  [[nodiscard]] double extentAlong(const Vector3& direction, const Vector3& origin = {}) const;
  /// The distance from `center` to the farthest vertex.
  [[nodiscard]] double radiusAround(const Vector3& center) const;

  /// The camera that render would use, without drawing. Throws Error as that does.
  [[nodiscard]] Projection projection(const RenderOptions& options) const;

  /// A copy of its meshes, each distinct one once. Throws Error past Limits::meshElements, where each stud counts.
  [[nodiscard]] SceneGeometry geometry() const;

 private:
  std::shared_ptr<const detail::SceneState> state_;
};

}  // namespace brickshot
