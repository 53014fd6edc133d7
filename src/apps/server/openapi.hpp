#pragma once

#include <string>

#include "apps/server/settings.hpp"

namespace brickshot::server {

/// The OpenAPI 3.0 description of the routes. The pictures' parameters come from the table of options.
std::string openApiJson(const Settings& settings);

}  // namespace brickshot::server
