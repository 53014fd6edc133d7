#pragma once

#include "raster/tile.hpp"
#include "shading/canvas.hpp"
#include "shading/lighting.hpp"

namespace brickshot::shading {

class StudioShader;

/// The work that is done across SIMD lanes, compiled once for each instruction set. All give the same bits.
struct Kernels {
  /// Shades a tile in the classic look, and writes its pixels.
  void (*shadeClassic)(const Lighting&, const raster::Tile&, const Canvas&);
  void (*shadeStudio)(const StudioShader&, const Lighting&, const raster::Tile&, const Canvas&);
};

const Kernels& kernelsFor(raster::InstructionSet set);

}  // namespace brickshot::shading
