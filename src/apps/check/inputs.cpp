#include "apps/check/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "support/strings.hpp"

namespace brickshot::check {
namespace {

namespace fs = std::filesystem;

/// Whether it lies in one of the folders of parts or primitives.
bool liesInLibrary(const fs::path& path, std::span<const fs::path> roots) {
  std::error_code ignored;
  const fs::path whole = fs::weakly_canonical(path, ignored);
  return std::ranges::any_of(roots, [&](const fs::path& root) {
    const std::string within = toLower(whole.lexically_relative(fs::weakly_canonical(root, ignored)).native()) + '/';
    return std::ranges::any_of(std::array{"parts/", "p/", "unofficial/", "ldraw/parts/", "ldraw/p/"},
                               [&](const char* shelf) { return within.starts_with(shelf); });
  });
}

void makePictureNamesUnique(std::vector<Input>& inputs) {
  std::set<std::string> taken;
  for (Input& input : inputs) {
    const std::string stem = input.pictureName.replace_extension();
    std::string name = stem;
    for (int number = 2; !taken.insert(toLower(name)).second; ++number) name = fmt::format("{}-{}", stem, number);
    input.pictureName = name + ".png";
  }
}

}  // namespace

std::vector<Input> listInputs(const Library& library, std::span<const fs::path> libraryRoots,
                              const batch::BatchInputs& wanted) {
  std::vector<Input> inputs;
  std::set<std::pair<std::string, bool>> seen;
  batch::SourceStream sources(library, wanted, {});
  while (const std::optional<batch::Source> source = sources.next()) {
    const std::string& name = source->input;
    std::error_code ignored;
    const bool isPart = source->model->matches(name, true, source->options.load);
    const bool isFile = !isPart && (name == "-" || (fs::exists(name, ignored) && !fs::is_directory(name, ignored)));
    if (!seen.emplace(name, isFile).second) continue;
    inputs.push_back(
        {name, isFile, !isFile || liesInLibrary(name, libraryRoots), name == "-" ? "stdin" : source->fileName});
  }
  makePictureNamesUnique(inputs);
  return inputs;
}

}  // namespace brickshot::check
