#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "raster/instruction_set.hpp"
#include "scene/scene.hpp"
#include "scene/viewpoint.hpp"

namespace brickshot::raster {

/// How the work is done. None of it changes a pixel.
struct Execution {
  InstructionSet instructionSet = availableInstructionSets().front();
  /// Skip what cannot show before drawing it.
  bool earlyCulling = true;
  /// Use threads even for a picture that is too small to gain by them.
  bool alwaysParallel = false;
  /// Polled from any thread; once it returns true, drawing throws an Error of kind Cancelled.
  std::function<bool()> cancelled{};
};

/// What becomes of the faces of one paint.
struct FaceRule {
  enum class Kind : std::uint8_t {
    /// The nearest hides the rest.
    Opaque,
    /// Those in front of the opaque surface are kept in layers, and are seen from both sides.
    Clear,
    Skipped,
  };
  Kind kind = Kind::Opaque;
  /// For Clear: the least share of the light from behind that one face stops, from 0 to 1. Once a sample's faces
  /// let next to nothing through, the last of them stands in the tile as its opaque surface.
  float leastOpacity = 0;
  /// How little is next to nothing. In the steepest part of the sRGB curve, near black, this is 1.6 levels of 255.
  float invisibleShare = 1.0F / 2048;
};

enum class OptionalLineRule : std::uint8_t { Silhouettes, All, None };

/// One question of visibility: what does each sample of this view see?
struct Pass {
  scene::Viewpoint viewpoint;
  /// In pixels.
  int width = 0;
  int height = 0;
  /// For each pixel: 1, 4 or 16.
  int samples = 1;
  /// One for each paint of the scene.
  std::vector<FaceRule> faces{};
  bool cullsBackFaces = false;
  /// Samples get their face's own normal, not the mesh's smoothed ones.
  bool flatNormals = false;
  /// Faces are drawn as their outlines, and hide nothing.
  bool wireframe = false;
  /// In pixels. At 0, no lines are drawn.
  double lineWidth = 0;
  OptionalLineRule optionalLines = OptionalLineRule::Silhouettes;
  Execution execution{};
};

/// The work that a pass did. All but the first are counted each time that a tile meets it.
struct Counts {
  std::uint64_t instancesOutsideView = 0;
  std::uint64_t instanceTests = 0;
  std::uint64_t instancesOccluded = 0;
  std::uint64_t clusterTests = 0;
  std::uint64_t clustersTurnedAway = 0;
  std::uint64_t clustersOccluded = 0;
  /// Those that reach set-up: not the back faces that are dropped in their mesh's own space.
  std::uint64_t triangleTests = 0;
  std::uint64_t trianglesBackFacing = 0;
  std::uint64_t trianglesDrawn = 0;
  std::uint64_t optionalLinesHidden = 0;
  std::uint64_t linesDrawn = 0;

  Counts& operator+=(const Counts& other);
};

}  // namespace brickshot::raster
