#pragma once

#include "brickshot/option_value.hpp"
