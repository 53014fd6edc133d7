#include "apps/server/sockets.hpp"

#include <fmt/format.h>
#include <netdb.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <system_error>

#include "brickshot/diagnostics.hpp"

namespace brickshot::server {
namespace {

struct Endpoint {
  std::string address = "-";
  std::string port;
};

Endpoint endpointOf(int socket, int (*query)(int, sockaddr*, socklen_t*)) {
  sockaddr_storage storage{};
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  socklen_t length = sizeof(storage);
  std::array<char, NI_MAXHOST> host{};
  std::array<char, NI_MAXSERV> port{};
  if (query(socket, address, &length) != 0 || getnameinfo(address, length, host.data(), host.size(), port.data(),
                                                          port.size(), NI_NUMERICHOST | NI_NUMERICSERV) != 0) {
    return {};
  }
  return {host.data(), port.data()};
}

}  // namespace

platform::Descriptor listenOn(const std::string& host, int port) {
  const auto failure = [&](const std::string& cause) {
    return Error(ErrorKind::Io, fmt::format("cannot listen on {} port {}: {}", host, port, cause));
  };
  addrinfo hints{};
  hints.ai_socktype = SOCK_STREAM;
  hints.ai_flags = AI_NUMERICSERV;
  addrinfo* first = nullptr;
  const int status = getaddrinfo(host.c_str(), std::to_string(port).c_str(), &hints, &first);
  if (status != 0) throw failure(gai_strerror(status));
  const std::unique_ptr<addrinfo, decltype(&freeaddrinfo)> addresses(first, &freeaddrinfo);

  int cause = 0;
  for (const addrinfo* address = first; address != nullptr; address = address->ai_next) {
    platform::Descriptor listener(socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
    const int on = 1;
    if (listener.get() >= 0 && setsockopt(listener.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)) == 0 &&
        bind(listener.get(), address->ai_addr, address->ai_addrlen) == 0 && listen(listener.get(), SOMAXCONN) == 0) {
      return listener;
    }
    cause = errno;
    // The name's other address would only hide that a server is running already.
    if (cause == EADDRINUSE) break;
  }
  throw failure(std::generic_category().message(cause));
}

std::string localUrl(int socket) {
  const auto [address, port] = endpointOf(socket, &getsockname);
  return "http://" + (address.find(':') == std::string::npos ? address : '[' + address + ']') + ':' + port;
}

std::string peerAddress(int socket) {
  return endpointOf(socket, &getpeername).address;
}

bool peerHungUp(int socket) {
  pollfd watch{socket, POLLRDHUP, 0};
  return poll(&watch, 1, 0) > 0;
}

bool discardInput(int socket) {
  // With MSG_TRUNC, TCP drops the bytes without copying them.
  const ssize_t count = recv(socket, nullptr, std::size_t{1} << 24U, MSG_TRUNC | MSG_DONTWAIT);
  return count > 0 || (count < 0 && errno == EAGAIN);
}

std::size_t reserveConnections(std::size_t wanted) {
  // For library files, refused uploads that still drain, and connections that are about to be closed.
  constexpr rlim_t kSpareFiles = 256;
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return wanted;
  const rlimit raised{std::clamp<rlim_t>(wanted + kSpareFiles, limit.rlim_cur, limit.rlim_max), limit.rlim_max};
  const rlim_t files = setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
  return std::min<std::size_t>(wanted, files > 2 * kSpareFiles ? files - kSpareFiles : files / 4);
}

}  // namespace brickshot::server
