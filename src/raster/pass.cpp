#include "raster/pass.hpp"

namespace brickshot::raster {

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
