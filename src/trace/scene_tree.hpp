#pragma once

#include <functional>
#include <vector>

#include "scene/scene.hpp"
#include "trace/tree.hpp"

namespace brickshot::trace {

/// A scene's faces, ready for rays: a tree of instances, over a tree for each distinct mesh, over those of its studs.
/// It points into the scene and its meshes. Its space is the world's, measured from `origin`.
class SceneTree {
 public:
  SceneTree(const scene::Scene& scene, const std::function<bool()>& cancelled);
  SceneTree(const SceneTree&) = delete;
  SceneTree(SceneTree&&) = delete;
  SceneTree& operator=(const SceneTree&) = delete;
  SceneTree& operator=(SceneTree&&) = delete;
  ~SceneTree() = default;

  [[nodiscard]] const Tree& top() const { return top_; }
  [[nodiscard]] const dvec3& origin() const { return origin_; }
  /// Of all vertices, from `origin`.
  [[nodiscard]] const Box& bounds() const { return bounds_; }

 private:
  dvec3 origin_{};
  Box bounds_;
  std::vector<Tree> meshes_;
  Tree top_;
};

}  // namespace brickshot::trace
