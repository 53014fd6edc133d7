#pragma once

#include <poll.h>

#include <cstddef>
#include <cstdint>
#include <deque>
#include <list>
#include <memory>
#include <string>
#include <vector>

#include "apps/server/exchange.hpp"
#include "platform/descriptor.hpp"

namespace brickshot::server {

enum class Phase { Idle, Head, Body, Working, Sending };

struct Connection {
  int socket = -1;
  std::string client;
  Phase phase = Phase::Idle;
  Clock::time_point since = Clock::now();
  std::shared_ptr<Exchange> exchange;
  /// Of a body or a reply.
  std::uint64_t heldBytes = 0;
  /// The server has shut it down, and libmicrohttpd has yet to notice.
  bool dropped = false;
  /// It was answered before its body was read.
  bool unreadBody = false;
  std::list<Connection>::iterator position;
};

/// Keeps slow and idle clients from using up the server. libmicrohttpd's own timeout starts again with every byte,
/// and at its own limit it stops accepting; here each phase has a deadline, and a newcomer displaces the stalest.
class Connections {
 public:
  Connections(std::size_t limit, double timeoutSeconds) : limit_(limit), timeoutSeconds_(timeoutSeconds) {}

  Connection& open(int socket);
  void close(Connection& connection);
  void enter(Connection& connection, Phase phase);
  void hold(Connection& connection, std::uint64_t bytes);

  /// Drops the connections that are past their deadline, and abandons the work of clients that have gone.
  /// When `stopping`, those without a request get only a moment to bring one.
  void sweep(bool stopping);
  /// Drops every connection and abandons all work.
  void dropAll();

  /// Closing a socket with unread input resets it, and the client may lose the reply. So such sockets are kept for a
  /// moment and read: wait on these, then call drain().
  void addDraining(std::vector<pollfd>& watches) const;
  void drain();

  [[nodiscard]] std::size_t size() const { return stalestFirst_.size(); }
  [[nodiscard]] std::uint64_t heldBytes() const { return heldBytes_; }

 private:
  struct Draining {
    platform::Descriptor socket;
    Clock::time_point since;
  };

  void drop(Connection& connection);
  void displaceStalest();

  std::size_t limit_;
  double timeoutSeconds_;
  std::list<Connection> stalestFirst_;
  std::size_t dropped_ = 0;
  std::uint64_t heldBytes_ = 0;
  std::deque<Draining> draining_;
};

}  // namespace brickshot::server
