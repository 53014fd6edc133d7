#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "brickshot/model.hpp"

namespace brickshot {

/// A fault in an LDraw file, at the line that must change.
struct Finding {
  enum class Kind : std::uint8_t {
    ReversedFace,
    InsideOut,
    OpenSurface,
    BfcStatement,
    BowTieQuad,
    ConcaveQuad,
    WarpedQuad,
    DegenerateQuad,
    Incomplete,
    // Notes.
    DegenerateTriangle,
    ZeroLengthLine,
    SingularMatrix,
    UnknownColor,
  };
  /// A line of type 1 on the way from the inspected file to a finding.
  struct Link {
    std::string file;
    std::uint32_t line = 0;
    /// The file that it refers to, as written.
    std::string name;
  };
  /// Where to look, in the space of the inspected file.
  struct Spot {
    Vector3 position{};
    Vector3 towardsEye{};
    /// About how many LDU it spans.
    double size = 0;
  };

  Kind kind = Kind::Incomplete;
  std::string file;
  std::uint32_t line = 0;
  std::string text;
  /// From the inspected file inwards; empty for its own lines.
  std::vector<Link> chain;
  std::optional<Spot> spot{};
};

struct InspectionOptions {
  /// What shows only through an opening narrower than this many LDU is not reported.
  double gap = 0.3;
  /// The degrees by which the halves of a quad may differ. The default is the limit of the official library.
  double warp = 3;
  /// Also read the library files that the inspected file merely uses.
  bool deep = false;
  /// Notes count as findings.
  bool strict = false;
  /// The file lies in the library, so the library's subparts are its own. This always holds after fromPart.
  bool inLibrary = false;
};

struct InspectionResult {
  /// The file is BFC certified.
  bool certified = false;
  /// By file and line, the inspected file first.
  std::vector<Finding> findings{};
  /// Lesser faults, in the same order.
  std::vector<Finding> notes{};
  std::vector<Diagnostic> warnings{};
};

/// A file and all that it refers to, read to be searched for faults. No mesh is built, so a file with nothing to draw
/// can be inspected too. LoadOptions::submodel is ignored. Reading throws Error.
class Inspection {
 public:
  /// As for Model.
  static Inspection fromFile(const Library& library, const std::filesystem::path& path,
                             const LoadOptions& options = {});
  static Inspection fromPart(const Library& library, std::string_view name, const LoadOptions& options = {});

  Inspection(Inspection&&) noexcept;
  Inspection& operator=(Inspection&&) noexcept;
  ~Inspection();

  /// What findings and messages call the file.
  [[nodiscard]] const std::string& name() const;
  /// As Model::files.
  [[nodiscard]] const std::vector<std::string>& files() const;
  /// Thread-safe. Throws Error past a limit, or if `gap` or `warp` is negative or not finite.
  [[nodiscard]] InspectionResult run(const InspectionOptions& options = {}) const;
  /// Builds the meshes, without reading the files again; nothing if there is nothing to draw. Throws Error past a
  /// limit.
  [[nodiscard]] std::optional<Model> toModel() &&;

 private:
  struct State;
  explicit Inspection(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace brickshot
