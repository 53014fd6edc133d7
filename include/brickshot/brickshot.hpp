#pragma once

// The whole public interface.

#include "brickshot/diagnostics.hpp"
#include "brickshot/image.hpp"
#include "brickshot/library.hpp"
#include "brickshot/limits.hpp"
#include "brickshot/model.hpp"
#include "brickshot/render.hpp"
