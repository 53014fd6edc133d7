#include "apps/server/serve.hpp"

#include <fmt/format.h>
#include <sys/signalfd.h>

#include <csignal>
#include <cstdio>

#include "apps/server/service.hpp"
#include "apps/server/sockets.hpp"
#include "apps/server/transport.hpp"

namespace brickshot::server {
namespace {

/// Threads that start later inherit the mask, so the signals arrive here alone.
platform::Descriptor catchStopSignals() {
  sigset_t signals{};
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  return platform::Descriptor(signalfd(-1, &signals, SFD_CLOEXEC));
}

bool takeSignal(int descriptor) {
  signalfd_siginfo details{};
  return read(descriptor, &details, sizeof(details)) > 0;
}

}  // namespace

void serve(const Library& library, const Settings& settings) {
  std::signal(SIGPIPE, SIG_IGN);
  const platform::Descriptor signals = catchStopSignals();
  platform::Descriptor listener = listenOn(settings.host, settings.port);
  const std::string url = localUrl(listener.get());
  Service service(library, settings);
  Transport transport(settings, service, std::move(listener));
  fmt::print("listening on {}\n", url);
  std::fflush(stdout);
  while (!transport.finished()) {
    if (!transport.turn(signals.get()) || !takeSignal(signals.get())) continue;
    if (transport.stopping()) {
      transport.abort();
    } else {
      transport.stopAccepting();
    }
  }
}

}  // namespace brickshot::server
