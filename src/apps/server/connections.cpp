#include "apps/server/connections.hpp"

#include <fcntl.h>
#include <sys/socket.h>

#include <algorithm>

#include "apps/server/sockets.hpp"

namespace brickshot::server {
namespace {

constexpr double kDrainSeconds = 5;
constexpr std::size_t kMostDraining = 64;
constexpr double kGraceSeconds = 1;

}  // namespace

Connection& Connections::open(int socket) {
  if (size() - dropped_ >= limit_) displaceStalest();
  Connection& connection = stalestFirst_.emplace_back();
  connection.position = std::prev(stalestFirst_.end());
  connection.socket = socket;
  connection.client = peerAddress(socket);
  return connection;
}

void Connections::close(Connection& connection) {
  if (connection.dropped) {
    --dropped_;
  } else if (connection.unreadBody) {
    if (draining_.size() == kMostDraining) draining_.pop_front();
    draining_.push_back({platform::Descriptor(fcntl(connection.socket, F_DUPFD_CLOEXEC, 0)), Clock::now()});
  }
  hold(connection, 0);
  stalestFirst_.erase(connection.position);
}

void Connections::enter(Connection& connection, Phase phase) {
  connection.phase = phase;
  connection.since = Clock::now();
  stalestFirst_.splice(stalestFirst_.end(), stalestFirst_, connection.position);
}

void Connections::hold(Connection& connection, std::uint64_t bytes) {
  heldBytes_ = heldBytes_ - connection.heldBytes + bytes;
  connection.heldBytes = bytes;
}

void Connections::sweep(bool stopping) {
  for (Connection& connection : stalestFirst_) {
    const double age = secondsSince(connection.since);
    if (connection.phase == Phase::Working) {
      // A client that only closed its sending side looks the same, so short work is finished for it anyway.
      if (age > kGraceSeconds && peerHungUp(connection.socket)) connection.exchange->abandoned = true;
      continue;
    }
    const bool withoutRequest = connection.phase == Phase::Idle || connection.phase == Phase::Head;
    if (age > timeoutSeconds_ || (stopping && withoutRequest && age > kGraceSeconds)) drop(connection);
  }
}

void Connections::dropAll() {
  for (Connection& connection : stalestFirst_) {
    if (connection.exchange) connection.exchange->abandoned = true;
    drop(connection);
  }
}

void Connections::addDraining(std::vector<pollfd>& watches) const {
  for (const Draining& entry : draining_) watches.push_back({entry.socket.get(), POLLIN, 0});
}

void Connections::drain() {
  std::erase_if(draining_, [](const Draining& entry) {
    return !discardInput(entry.socket.get()) || secondsSince(entry.since) > kDrainSeconds;
  });
}

void Connections::drop(Connection& connection) {
  if (connection.dropped) return;
  shutdown(connection.socket, SHUT_RDWR);
  connection.dropped = true;
  ++dropped_;
}

void Connections::displaceStalest() {
  const auto stalest = std::ranges::find_if(stalestFirst_, [](const Connection& connection) {
    return connection.phase != Phase::Working && !connection.dropped;
  });
  if (stalest != stalestFirst_.end()) drop(*stalest);
}

}  // namespace brickshot::server
