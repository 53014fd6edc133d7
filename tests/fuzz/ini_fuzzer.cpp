// LDView's settings: an INI file's lines, each way of reading a value, and the paths of inputs.

#include <unistd.h>

#include <cstddef>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

#include "apps/ldview/keys.hpp"
#include "brickshot/diagnostics.hpp"

namespace {

/// No value in a file is an error, and none comes back out of range.
void readEachWay(const brickshot::ldview::Keys& keys, std::string_view name) {
  for (const double value : {keys.decimal(name, 1, -9, 999), keys.whole(name, 1, -9, 999)}) {
    if (!(value >= -9 && value <= 999)) std::abort();
  }
  const std::size_t count = keys.numbers(name, 2, 3).size();
  if (count == 1 || count > 3) std::abort();
  static_cast<void>(brickshot::ldview::inputPath(keys.text(name)));
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const auto path = std::filesystem::temp_directory_path() / ("brickshot-fuzz-" + std::to_string(getpid()) + ".ini");
  std::ofstream(path, std::ios::binary) << std::string_view(data, size);
  brickshot::ldview::Keys keys;
  try {
    keys.addIniFile(path);
  } catch (const brickshot::Error& error) {
    if (std::string_view(error.what()).empty()) std::abort();
  }
  std::filesystem::remove(path);
  for (const std::string_view name : {"a", "b", "c", "d", "s/a"}) readEachWay(keys, name);
  return 0;
}
