#pragma once

#include "apps/server/http.hpp"
#include "apps/server/settings.hpp"

// Who may ask: the bearer token, and cross-origin resource sharing.
namespace brickshot::server {

/// Throws a Refusal if a token is set and the request does not carry it.
void requireToken(const Request& request, const Settings& settings);

/// Lets the page that made the request read the reply, if its origin is allowed.
void addCorsHeaders(const Request& request, const Settings& settings, Response& response);

}  // namespace brickshot::server
