// The least that a workload could take with our encoder: reading its files, and encoding and writing its pictures.
// Usage: brickshot-floor LIST PICTURES. LIST names a file on each line. The PNGs in the folder PICTURES are decoded,
// which is not timed, and written again. Prints the seconds.

#include <fmt/format.h>

#include <chrono>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "brickshot/image.hpp"
#include "support/files.hpp"
#include "support/parallel.hpp"

int main(int argc, char** argv) {
  using namespace brickshot;
  if (argc != 3) return 2;
  std::vector<std::string> inputs;
  std::ifstream list(argv[1]);
  for (std::string line; std::getline(list, line);) inputs.push_back(line);
  std::vector<std::pair<std::filesystem::path, Image>> pictures;
  for (const auto& entry : std::filesystem::directory_iterator(argv[2])) {
    if (entry.path().extension() == ".png") pictures.emplace_back(entry, decodePng(readInput(entry, UINT32_MAX)));
  }
  for (const auto& [path, image] : pictures) std::filesystem::remove(path);

  // Below this, starting the threads costs more than they save.
  constexpr std::size_t kFilesWorthThreads = 100;
  const auto start = std::chrono::steady_clock::now();
  parallelFor(inputs.size(), inputs.size() >= kFilesWorthThreads,
              [&](std::size_t index) { readInput(inputs[index], UINT32_MAX); });
  parallelFor(pictures.size(), pictures.size() > 1,
              [&](std::size_t index) { saveImage(pictures[index].second, pictures[index].first); });
  fmt::print("{}\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}
