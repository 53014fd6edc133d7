#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "brickshot/diagnostics.hpp"
#include "ldraw/color.hpp"
#include "support/math.hpp"

namespace brickshot::ldraw {

enum class LineType : std::uint8_t { Reference = 1, Line, Triangle, Quad, OptionalLine };

/// A line of type 1 to 5, with the state that the metas before it had set.
struct Command {
  LineType type = LineType::Line;
  bool clockwise : 1 = false;
  /// The file is certified and its clipping is on.
  bool cull : 1 = false;
  bool invert : 1 = false;
  /// Drawn only when its file is the one being viewed.
  bool ghost : 1 = false;
  /// It is drawn, but a view is not fitted around it.
  bool unframed : 1 = false;
  /// It is a segment of a flexible part.
  bool generated : 1 = false;
  ColorCode color = kMainColor;
  std::uint32_t line = 0;
  /// Into File::textureScopes.
  std::uint32_t textureScope = 0;
  /// Into File::points. For a reference, the first is into File::references, and the second into File::names.
  std::array<std::uint32_t, 4> indices{};

  [[nodiscard]] bool namesColor() const { return color != kMainColor && color != kEdgeColor; }
  [[nodiscard]] bool isPolygon() const { return type == LineType::Triangle || type == LineType::Quad; }
};

struct Reference {
  Affine transform;
  /// Into File::names.
  std::uint32_t name = 0;
  /// The first step that no longer shows it; 0 for none.
  std::uint32_t hiddenFromStep = 0;
};

struct Name {
  std::string written;
  std::string key;
};

/// The references of a file that have one name.
struct NameUses {
  std::uint32_t count = 0;
  /// Into File::commands.
  std::uint32_t firstCommand = 0;
  /// One of them has a colour other than 16 and 24.
  bool nameColors = false;
};

enum class TextureMethod : std::uint8_t { Planar, Cylindrical, Spherical };

struct TextureMap {
  TextureMethod method = TextureMethod::Planar;
  std::array<dvec3, 3> points{};
  /// The degrees that the image spans, across and down.
  std::array<double, 2> angles{};
  Name image;
  std::uint32_t line = 0;
};

/// A stretch of lines under one texture map. Scope 0 is the file itself, and a parent comes before its children.
struct TextureScope {
  enum class Drawn : std::uint8_t { Always, WithImage, WithoutImage };
  std::uint32_t parent = 0;
  /// Into File::textureMaps.
  std::uint32_t map = 0;
  Drawn drawn = Drawn::Always;
};

/// An image that BrickLink Studio's PE_TEX_INFO puts on faces.
struct Print {
  struct Box {
    /// Of a unit cube about the origin, in the target's space. The image is thrown along its Y.
    Affine placement;
    /// The image's lower left and upper right corners, in LDU along the box's X and -Z.
    dvec2 from{};
    dvec2 to{};
  };
  /// To the target, by a place in File::references for each level. Empty for the file itself.
  std::vector<std::uint32_t> path;
  /// Without one, the faces have their own coordinates.
  std::optional<Box> box;
  /// A PNG file.
  std::string image;
  std::uint32_t line = 0;
};

/// Where a polygon's corners lie in a print, from its lower left.
struct FaceCoordinates {
  std::uint32_t line = 0;
  std::array<vec2, 4> corners{};
};

/// A meta that changes what the commands before it show.
struct Event {
  enum class Kind : std::uint8_t { Step, Clear, Store, Retrieve, RemoveGroup, Apply, Revert };
  Kind kind = Kind::Step;
  /// BUFEXCHG names its buffers by letter.
  static constexpr std::size_t kBuffers = 26;
  /// Below kBuffers, for Store and Retrieve.
  std::uint8_t buffer = 0;
  /// How many commands came before it.
  std::uint32_t position = 0;
  /// For RemoveGroup, the group's number; for Apply and Revert, into File::modifications.
  std::uint32_t subject = 0;
};

/// Commands from `begin` up to `end` that belong to a group which an event removes.
struct GroupRange {
  /// Below File::groupCount.
  std::uint32_t group = 0;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

/// LPub3D's build modification. While it is applied, as it is at first, the commands from `begin` up to `middle`
/// stand in for those from `middle` up to `end`.
struct Modification {
  /// In lower case.
  std::string key;
  std::uint32_t begin = 0;
  std::uint32_t middle = 0;
  std::uint32_t end = 0;
};

/// By a modification's key: whether it is applied.
using ModificationStates = std::map<std::string, bool>;

struct StepRotation {
  enum class Kind : std::uint8_t { Relative, Absolute, Additive, End };
  Kind kind = Kind::Relative;
  dvec3 degrees{};
  /// The step that it closes, counted from 1.
  std::uint32_t step = 0;
};

/// A hose, band or spring. Its segments are the generated commands from `begin` up to the next one's.
struct FlexiblePart {
  std::uint32_t begin = 0;
  /// What its generator calls it, such as "HOSE_FLEXIBLE_8.5L". Empty for LDCad's, which is a whole file.
  std::string type;
};

/// What LPub's metas say of the commands from `begin` up to `end` in a parts list. Those of a kind do not overlap.
struct ListRule {
  enum class Kind : std::uint8_t {
    /// PLI BEGIN IGN: parts are left out, but submodels are still built.
    Unlisted,
    /// BOM BEGIN IGN and PART BEGIN IGN: submodels are left out too.
    Ignored,
    /// PLI BEGIN SUB: one part stands for them all.
    Substituted,
  };
  Kind kind = Kind::Unlisted;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  /// Of the substitute: its name's key, its colour, and a command of its step, which may lie past the last.
  std::string part{};
  std::optional<ColorCode> color{};
  std::uint32_t command = 0;
};

enum class FileKind : std::uint8_t { Model, Part, Subpart, Primitive };

/// One parsed file or MPD block. It refers to others by name only, so any number of models may share it.
struct File {
  /// The file on disk that holds it, as messages name it.
  std::string label;
  /// Its own name, which for a block is not the label.
  std::string name;
  std::string title;
  FileKind kind = FileKind::Model;
  bool certified = false;
  /// A command is a ghost, or is hidden from some step on.
  bool hasHiddenCommands = false;

  std::vector<Command> commands;
  std::vector<Reference> references;
  /// By reference: its place among the commands.
  std::vector<std::uint32_t> referenceCommands;
  /// By name. With the next two, it spares a model a pass over all commands.
  std::vector<NameUses> nameUses;
  /// By LineType.
  std::array<std::uint32_t, 6> commandCounts{};
  /// A line or polygon has a colour other than 16 and 24.
  bool paintsGeometry = false;
  /// Each distinct name once.
  std::vector<Name> names;
  /// Each distinct point once, measured from `origin` so that single precision serves far from zero.
  std::vector<vec3> points;
  dvec3 origin{0};
  /// The largest coordinate among the points, without its sign.
  float reach = 0;

  /// The file's own colours, by code and then by the line that defines them.
  std::map<std::pair<ColorCode, std::uint32_t>, Color> colors;
  std::vector<TextureMap> textureMaps;
  std::vector<TextureScope> textureScopes{1};
  std::vector<Event> events;
  /// How many of them are steps.
  std::uint32_t closedSteps = 0;
  std::vector<GroupRange> groupRanges;
  std::uint32_t groupCount = 0;
  std::vector<Modification> modifications;
  /// How it leaves the modifications that it switches but does not declare, which are its submodels'.
  ModificationStates submodelModifications;
  std::vector<StepRotation> rotations;
  std::vector<FlexiblePart> flexibleParts;
  std::vector<ListRule> listRules;
  std::optional<dmat3> previewPose;
  std::vector<Print> prints;
  /// By rising line.
  std::vector<FaceCoordinates> faceCoordinates;
  /// As in Studio's parts: its curves have no optional lines, or ones whose control points are their own ends.
  bool lacksOptionalLines = false;
  std::vector<Diagnostic> diagnostics;
  /// Lines with a BFC statement that is misplaced or malformed, and why. Drawing warns of only some of them.
  std::vector<std::pair<std::uint32_t, std::string>> bfcFaults;

  /// Sets `referenceCommands`, `nameUses` and the names in the commands, once the references are final.
  void indexReferences();
  /// The definition in this file that holds at a line, if any.
  [[nodiscard]] const Color* colorAt(ColorCode code, std::uint32_t line) const;
  /// Keeps the first hundred faults, and beyond them the first that leaves the picture incomplete.
  void report(Severity severity, std::uint32_t line, std::string text);
  [[nodiscard]] bool wantsReport(Severity severity) const;
  [[nodiscard]] std::uint64_t memoryBytes() const;
};

}  // namespace brickshot::ldraw
