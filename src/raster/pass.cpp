#include "raster/pass.hpp"

namespace brickshot::raster {

std::vector<FaceRule> opaqueOr(FaceRule::Kind others, const scene::Scene& scene) {
  std::vector<FaceRule> rules;
  rules.reserve(scene.paints.size());
  for (const scene::Paint& paint : scene.paints)
    rules.push_back({paint.material.color.a == 255 ? FaceRule::Kind::Opaque : others});
  return rules;
}

Counts& Counts::operator+=(const Counts& other) {
  for (const auto count :
       {&Counts::instancesOutsideView, &Counts::instanceTests, &Counts::instancesOccluded, &Counts::clusterTests,
        &Counts::clustersTurnedAway, &Counts::clustersOccluded, &Counts::triangleTests, &Counts::trianglesBackFacing,
        &Counts::trianglesDrawn, &Counts::optionalLinesHidden, &Counts::linesDrawn}) {
    this->*count += other.*count;
  }
  return *this;
}

}  // namespace brickshot::raster
