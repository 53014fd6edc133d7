#pragma once

#include "model/assembly.hpp"

namespace brickshot::model {

/// The piece's placement, shrunk about its middle if it is a part, so that half the gap opens on each side. In LDU.
Affine withSeams(const Piece& piece, double gap);

}  // namespace brickshot::model
