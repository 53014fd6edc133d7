// The linker's --wrap sends the calls of everything that is linked statically through here.

#include "helpers/io_fault.hpp"

#include <dirent.h>
#include <fcntl.h>

#include <atomic>
#include <cerrno>
#include <cstdarg>
#include <string_view>
#include <utility>

namespace brickshot::test {
namespace {

std::atomic<const IoFault*> liveFault = nullptr;
/// The folder whose reading fails after one entry.
thread_local DIR* doomedFolder = nullptr;
thread_local int entriesLeft = 0;

bool strikes(IoFault::Call call, std::string_view path) {
  const IoFault* fault = liveFault;
  if (fault == nullptr || fault->call != call || path.find(fault->part) == std::string_view::npos) return false;
  errno = fault->errorNumber;
  return true;
}

}  // namespace

IoFault::IoFault(Call failing, std::string pathPart, int error)
    : call(failing), part(std::move(pathPart)), errorNumber(error) {
  liveFault = this;
}

IoFault::~IoFault() {
  liveFault = nullptr;
}

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {

int __real_open(const char* path, int flags, ...);
DIR* __real_opendir(const char* path);
dirent* __real_readdir(DIR* folder);

int __wrap_open(const char* path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  const mode_t mode = (flags & O_CREAT) != 0 ? va_arg(rest, mode_t) : 0;
  va_end(rest);
  return strikes(IoFault::Call::Open, path) ? -1 : __real_open(path, flags, mode);
}

DIR* __wrap_opendir(const char* path) {
  if (strikes(IoFault::Call::OpenFolder, path)) return nullptr;
  DIR* folder = __real_opendir(path);
  doomedFolder = strikes(IoFault::Call::ReadFolder, path) ? folder : nullptr;
  entriesLeft = 1;
  return folder;
}

dirent* __wrap_readdir(DIR* folder) {
  if (folder != doomedFolder || entriesLeft-- > 0) return __real_readdir(folder);
  errno = liveFault.load()->errorNumber;
  return nullptr;
}
}
// NOLINTEND(readability-identifier-naming)

}  // namespace brickshot::test
