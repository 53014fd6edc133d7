#pragma once

#include <cstddef>
#include <string>

#include "platform/descriptor.hpp"

namespace brickshot::server {

/// A listening socket. Throws Error, which names the address and the cause.
platform::Descriptor listenOn(const std::string& host, int port);

/// Such as "http://127.0.0.1:8080".
std::string localUrl(int socket);

/// The other end's numeric address, or "-" if it has gone.
std::string peerAddress(int socket);

bool peerHungUp(int socket);

/// Reads and drops what has arrived. False once the other end has closed.
bool discardInput(int socket);

/// Raises the limit on open files as far as is needed and allowed, and returns how many connections it leaves room for.
std::size_t reserveConnections(std::size_t wanted);

}  // namespace brickshot::server
