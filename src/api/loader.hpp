#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "api/state.hpp"
#include "library/finder.hpp"

namespace brickshot::detail {

/// Gives a model's own file, and never null. Throws Error.
using Opener = std::function<const library::Source*(library::Finder&)>;

Opener fileOpener(std::filesystem::path path);
/// The bytes must outlive it. Throws Error if they are too many.
Opener memoryOpener(std::string_view bytes, const std::string& name, const Limits& limits);
Opener fileOrPartOpener(const std::string& name);

/// An opened input. It keeps what it has read, so any file of the model can be loaded by itself at little cost.
class Loader {
 public:
  /// Closing frees the text as the first meshes are built, and nothing more can then be loaded.
  enum class Afterwards { Close, StayOpen };

  Loader(const Library& library, const LoadOptions& options, const Opener& open);

  /// The model that the options choose. Throws Error if there is nothing to draw.
  Model load(Afterwards afterwards);
  /// With this file as the root, and perhaps without a piece.
  std::shared_ptr<ModelState> loadState(const library::Source& root, Afterwards afterwards = Afterwards::StayOpen);

  [[nodiscard]] const library::Source& root() const { return *root_; }
  library::Finder& finder() { return *finder_; }

 private:
  std::shared_ptr<const LibraryState> library_;
  LoadOptions options_;
  std::unique_ptr<library::Finder> finder_;
  std::optional<Model> logo_;
  const library::Source* whole_ = nullptr;
  const library::Source* root_ = nullptr;
};

}  // namespace brickshot::detail
