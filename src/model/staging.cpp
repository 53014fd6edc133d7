#include "model/staging.hpp"

#include <map>
#include <tuple>

#include "image/srgb.hpp"
#include "ldraw/steps.hpp"
#include "model/colors.hpp"

namespace brickshot::model {
namespace {

constexpr Rgba kBlack = opaque(0x000000);
constexpr Rgba kWhite = opaque(0xFFFFFF);
constexpr Rgba kLightEdge = opaque(0xE0E0E0);
constexpr Rgba kHighlightEdge = opaque(0xFF00C8);
constexpr std::array<Rgba, 3> kFrontBackAndTwoSided{opaque(0x00C800), opaque(0xFF0000), opaque(0x0000FF)};
/// The luminance below which black lines are hard to see.
constexpr float kDarkLuminance = 0.06F;
constexpr float kFadeShare = 0.6F;
constexpr float kHighlightWidth = 1.5F;
/// LPub3D marks a step's new parts with colours of such names, whose edge is the mark.
constexpr std::string_view kLpubHighlightPrefix = "LPub3D_Highlight_";

enum class Emphasis : std::uint8_t { None, Faded, Highlighted };

/// The table's edge colours suit flat paint. Under light, its grey vanishes on red, and its pale edges on clear parts,
/// while its light edges wash black out. This keeps an edge's hue and sets its brightness against its part's.
Rgba edgeUnderLight(Rgba edge, Rgba part) {
  constexpr float kOpaqueShare = 0.1F;
  constexpr float kClearShare = 0.22F;
  constexpr float kLightEdgeShare = 0.55F;
  const float ofEdge = luminanceOf(edge);
  const float ofPart = luminanceOf(part);
  if (ofEdge > 2 * ofPart) return mixColors(edge, part, kLightEdgeShare);
  const float brightest = ofPart * (part.a == 255 ? kOpaqueShare : kClearShare);
  return ofEdge > brightest ? mixColors(edge, kBlack, 1 - brightest / ofEdge) : edge;
}

/// Shrinks a part about its middle, so that half the gap opens on each side.
Affine withSeams(const Piece& piece, double gap) {
  const scene::Instance& instance = piece.instance;
  if (gap == 0 || piece.node->file->kind != ldraw::FileKind::Part) return instance.worldFromMesh;
  Affine shrink;
  for (int axis = 0; axis < 3; ++axis) {
    const double extent = 2 * instance.mesh->box.halfSize()[axis] * glm::length(instance.worldFromMesh.linear[axis]);
    if (extent > 2 * gap) shrink.linear[axis][axis] = 1 - gap / extent;
  }
  const dvec3 middle(instance.mesh->box.center());
  shrink.offset = middle - shrink.linear * middle;
  return instance.worldFromMesh * shrink;
}

class Stager {
 public:
  Stager(const Assembly& assembly, const library::ColorTable& table, const Staging& options)
      : assembly_(assembly), table_(table), options_(options), mainColor_(chosenColor(options.color, table)) {
    scene_.paintsBySide = options.mode == Mode::Bfc;
  }

  void add(const Piece& piece, Emphasis emphasis) {
    scene::Instance instance = piece.instance;
    instance.worldFromMesh = withSeams(piece, options_.seams);
    instance.firstSlot = paintSlots(piece.instance, emphasis);
    scene_.instances.push_back(instance);
    scene_.pieces.push_back(&piece);
  }

  StagedScene finish() { return std::move(scene_); }

 private:
  std::uint32_t paintSlots(const scene::Instance& instance, Emphasis emphasis) {
    const std::pair key(instance.firstSlot, emphasis);
    if (const auto known = slotRanges_.find(key); known != slotRanges_.end()) return known->second;
    const auto first = static_cast<std::uint32_t>(scene_.paintOfSlot.size());
    bool shareable = true;
    for (std::size_t index = 0; index < instance.mesh->slots.size(); ++index) {
      const scene::Slot& slot = instance.mesh->slots[index];
      const mesh::ColorUse& color = assembly_.colors[instance.firstSlot + index];
      scene::Paint paint = slot.isLine ? linePaint(color, emphasis) : facePaint(color, emphasis);
      if (slot.projector >= 0 && options_.mode == Mode::Solid)
        paint.projector = &instance.mesh->projectors[static_cast<std::size_t>(slot.projector)];
      const bool isOwn =
          !slot.isLine && (options_.tellsInstancesApart || paint.projector != nullptr || paint.material.grainShare > 0);
      auto number = static_cast<std::uint32_t>(scene_.paints.size());
      if (isOwn) {
        paint.instance = static_cast<std::uint32_t>(scene_.instances.size());
        shareable = false;
      } else {
        number = sharedPaints_.try_emplace({color, slot.isLine, emphasis}, number).first->second;
      }
      if (number == scene_.paints.size()) addPaint(paint, slot.isLine);
      scene_.paintOfSlot.push_back(number);
    }
    if (shareable) slotRanges_.emplace(key, first);
    return first;
  }

  void addPaint(scene::Paint paint, bool isLine) {
    if (isLine || !scene_.paintsBySide) {
      scene_.paints.push_back(paint);
      return;
    }
    for (const Rgba color : kFrontBackAndTwoSided) {
      paint.material = {color};
      scene_.paints.push_back(paint);
    }
  }

  [[nodiscard]] const ldraw::Color& definitionOf(const mesh::ColorUse& use) const {
    return use.definition != nullptr ? *use.definition : mainColor_;
  }

  [[nodiscard]] Material materialOf(const mesh::ColorUse& use) const {
    const ldraw::Color& color = definitionOf(use);
    return use.edge ? Material{table_.edgeOf(color)} : color.material;
  }

  static scene::Paint faded(scene::Paint paint) {
    paint.fade = kFadeShare;
    paint.material = {mixColors(paint.material.color, scene::kFadeColor, kFadeShare)};
    return paint;
  }

  [[nodiscard]] scene::Paint facePaint(const mesh::ColorUse& use, Emphasis emphasis) const {
    if (options_.mode == Mode::LineArt) return {{kWhite}};
    scene::Paint paint{materialOf(use)};
    if (options_.mode == Mode::Wireframe) paint.material = {options_.edgeColor.value_or(paint.material.color)};
    return emphasis == Emphasis::Faded ? faded(paint) : paint;
  }

  [[nodiscard]] scene::Paint linePaint(const mesh::ColorUse& use, Emphasis emphasis) const {
    if (emphasis == Emphasis::Highlighted) return {.material = {kHighlightEdge}, .lineWidth = kHighlightWidth};
    const bool isKept =
        options_.keepColoredLines && (!use.edge || definitionOf(use).name.starts_with(kLpubHighlightPrefix));
    if (options_.edges == Edges::Off && !isKept) return {.material = {}, .lineWidth = 0};
    Rgba color = materialOf(use).color;
    if (color.a == 0) return {{color}};
    // A line in a clear colour is a line all the same.
    color.a = 255;
    const bool isAdapted = use.edge && !isKept;
    if (isAdapted && options_.lit) color = edgeUnderLight(color, definitionOf(use).material.color);
    if (options_.edges == Edges::Contrast && isAdapted) {
      color = luminanceOf(definitionOf(use).material.color) < kDarkLuminance ? kLightEdge : kBlack;
    }
    if (options_.mode == Mode::LineArt || options_.mode == Mode::Bfc) color = kBlack;
    const scene::Paint paint{{isKept ? color : options_.edgeColor.value_or(color)}};
    return emphasis == Emphasis::Faded ? faded(paint) : paint;
  }

  const Assembly& assembly_;
  const library::ColorTable& table_;
  const Staging& options_;
  ldraw::Color mainColor_;
  StagedScene scene_;
  std::map<std::pair<std::uint32_t, Emphasis>, std::uint32_t> slotRanges_;
  std::map<std::tuple<mesh::ColorUse, bool, Emphasis>, std::uint32_t> sharedPaints_;
};

}  // namespace

StagedScene stageScene(const Assembly& assembly, const ldraw::File& root, const library::ColorTable& table,
                       const Staging& options) {
  const std::vector<bool> shown =
      ldraw::hidesAnything(root) ? ldraw::shownAtStep(root, options.step) : std::vector<bool>();
  const std::uint32_t firstNew = ldraw::firstCommandOfStep(root, options.step);
  const Emphasis ofNew = options.highlight ? Emphasis::Highlighted : Emphasis::None;
  const Emphasis ofOld = options.fade ? Emphasis::Faded : Emphasis::None;
  Stager stager(assembly, table, options);
  for (const Piece& piece : assembly.pieces) {
    if (shown.empty() || shown[piece.rootCommand]) stager.add(piece, piece.rootCommand >= firstNew ? ofNew : ofOld);
  }
  return stager.finish();
}

std::vector<scene::Instance> framedInstances(const StagedScene& scene) {
  std::vector<scene::Instance> framed;
  framed.reserve(scene.instances.size());
  for (std::size_t index = 0; index < scene.instances.size(); ++index) {
    if (!scene.pieces[index]->unframed) framed.push_back(scene.instances[index]);
  }
  return framed.empty() ? scene.instances : framed;
}

StagedScene stageAllSteps(const Assembly& assembly, const library::ColorTable& table, const Staging& options) {
  Stager stager(assembly, table, options);
  for (const Piece& piece : assembly.pieces) stager.add(piece, Emphasis::None);
  return stager.finish();
}

}  // namespace brickshot::model
