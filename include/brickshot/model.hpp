#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "brickshot/diagnostics.hpp"
#include "brickshot/library.hpp"
#include "brickshot/limits.hpp"

namespace brickshot {

namespace detail {
struct ModelState;
}

/// x, y, z in LDraw units (LDU), with -Y up.
using Vector3 = std::array<double, 3>;

/// Auto adds the logo to a picture, without edge lines, only where it is large enough to read.
enum class Studs { Plain, Logo, Auto };
/// Round is Fine, and in a part or small model also subdivides the curves that stay coarse.
enum class Curves { Normal, Fine, Round };

struct LoadOptions {
  /// The MPD block to draw; empty for the first.
  std::string submodel;
  Studs studs = Studs::Plain;
  Curves curves = Curves::Normal;
  Limits limits;
  /// Polled from any thread; once it returns true, loading throws an Error of kind Cancelled.
  std::function<bool()> cancelled;
  /// Draw what the model's own files mark as hidden for MLCad or LeoCAD.
  bool showHidden = false;
  /// Opens encrypted Studio archives. It appears in no message.
  std::string password{};
  /// Gives the bytes of a file or texture that the model names, or nothing. It is asked before the model's folder and
  /// the library, but after the library for the files that the library's own name. A name comes in lower case with
  /// forward slashes, and never leads upward or from a root. It is called from any thread, at most once for a name.
  /// An Error that it throws becomes that file's diagnostic, unless its kind is Limit or Cancelled.
  std::function<std::optional<std::string>(const std::string& name)> readFile{};
  /// The most threads that this call uses; 0 leaves it to withThreads, or else uses all.
  int threads = 0;
};

struct ModelInfo {
  std::string title;
  /// As authored, after flattening; a quad is two triangles.
  std::uint64_t triangles = 0;
  std::uint64_t lines = 0;
  std::uint64_t optionalLines = 0;
  /// Placed parts. A part within a part does not count.
  std::uint64_t parts = 0;
  int steps = 0;
  /// The MPD blocks after the first that are not parts, subparts or primitives.
  std::vector<std::string> submodels;
  Vector3 boundsMin{};
  Vector3 boundsMax{};
  /// The names of the files that were not found, sorted.
  std::vector<std::string> missing;
};

/// A loaded part or model. It is immutable: copies share it, and any number of threads may render it at once.
/// Loading throws Error if there is nothing to draw; lesser faults are in diagnostics().
class Model {
 public:
  /// Reads a .dat, .ldr, .mpd or Studio .io file, which may refer to files beside it. "-" is standard input.
  static Model fromFile(const Library& library, const std::filesystem::path& path, const LoadOptions& options = {});
  /// Reads the same formats from memory. The model reaches only its own blocks and the library, so this suits
  /// untrusted input. `name` labels its messages.
  static Model fromMemory(const Library& library, std::string_view bytes, const std::string& name,
                          const LoadOptions& options = {});
  /// Reads a library file by name: "3001", "3001.dat" or "s/3001s01.dat". It reaches nothing outside the library.
  static Model fromPart(const Library& library, std::string_view name, const LoadOptions& options = {});
  /// fromFile if such a file exists, else fromPart.
  static Model open(const Library& library, const std::string& fileOrPart, const LoadOptions& options = {});

  [[nodiscard]] ModelInfo info() const;
  /// Each fault once, in a repeatable order.
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const;
  /// False if a diagnostic says that geometry is lacking.
  [[nodiscard]] bool complete() const;
  /// Part for a bare part, as against a model that places parts.
  [[nodiscard]] PartKind kind() const;
  /// The paths of its own file and of the files and textures read beside it, sorted. The library's are not among them.
  [[nodiscard]] const std::vector<std::string>& files() const;

 private:
  friend struct detail::Access;
  explicit Model(std::shared_ptr<const detail::ModelState> state) : state_(std::move(state)) {}
  std::shared_ptr<const detail::ModelState> state_;
};

/// What loading throws if the files that it could not find leave nothing to draw. The model can still be described.
class AllPartsMissing : public Error {
 public:
  AllPartsMissing(const std::string& message, Model model)
      : Error(ErrorKind::BadInput, message), model_(std::move(model)) {}
  [[nodiscard]] const Model& model() const { return model_; }

 private:
  Model model_;
};

}  // namespace brickshot
