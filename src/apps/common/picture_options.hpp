#pragma once

#include "brickshot/options.hpp"
