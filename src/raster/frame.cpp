#include "raster/frame.hpp"

#include <algorithm>
#include <cmath>

namespace brickshot::raster {
namespace {

constexpr std::array<std::int32_t, 4> kRotatedGridX{3, 7, 1, 5};
constexpr std::array<std::int32_t, 4> kRotatedGridY{1, 3, 5, 7};
constexpr std::array<std::int32_t, 4> kPixelCentersX{2, 6, 2, 6};
constexpr std::array<std::int32_t, 4> kPixelCentersY{2, 2, 6, 6};

/// The near plane, as a share of the eye's distance from the pivot.
constexpr double kNearShare = 1.0 / 2048;
/// Authors leave lines up to about this many LDU inside their faces.
constexpr double kLineBiasUnits = 0.1;
/// No wall of a part is much thicker, so more slack would keep hidden clusters from being culled.
constexpr double kLineSlackUnits = 2;
constexpr Vector3 kDefaultLight{-0.35, 0.62, 0.70};

/// In pixels. Lines grow slowly with the picture, and may cover only a small share of a dense model.
double automaticLineWidth(const scene::Scene& scene, double pixelsPerUnit, const RenderOptions& options) {
  if (options.samples == 1) return 1;
  const double usual =
      std::clamp(std::sqrt(std::sqrt(static_cast<double>(options.width) * options.height)) / 16, 0.6, 6.0);
  double area = 0;
  double length = 0;
  for (const scene::Instance& instance : scene.instances) {
    area += instance.mesh->area;
    length += instance.mesh->lineLength;
  }
  if (area <= 0 || length <= 0) return std::max(usual, 1.0);
  const bool linesAreThePicture = options.mode == Mode::LineArt || options.mode == Mode::Wireframe;
  const double spacing = area / length * pixelsPerUnit;
  return std::min(usual, linesAreThePicture ? std::max(0.3 * spacing, 0.35) : 0.13 * spacing);
}

void placeInstances(Frame& frame) {
  const scene::Scene& scene = frame.scene;
  const bool patterned = std::ranges::any_of(frame.looks, &Look::patterned);
  frame.placements.reserve(scene.instances.size());
  WideBox box;
  for (const scene::Instance& instance : scene.instances) {
    const Affine transform = frame.viewFromWorld * instance.worldFromMesh;
    Placement& placement = frame.placements.emplace_back();
    placement = {.mesh = instance.mesh,
                 .paintOfSlot = &scene.paintOfSlot[instance.firstSlot],
                 .firstFace = instance.firstFace,
                 .cull = instance.cull,
                 .flattened = instance.flattened,
                 .inverted = instance.inverted,
                 .mirrored = instance.mirrored};
    placement.setTransform(transform.linear, transform.offset);
    if (patterned) frame.meshFromView.push_back(Affine{dmat3(1), instance.mesh->origin} * inverseOf(transform));
    const dvec3 center = transform(instance.mesh->box.center());
    const dvec3 half = absolute(transform.linear) * dvec3(instance.mesh->box.halfSize());
    box.add({center - half, center + half});
  }
  constexpr double kLargestView = 1e12;
  const double reach = glm::length(box.center()) + glm::length(box.halfSize());
  if (!(reach < kLargestView))
    throw Error(ErrorKind::BadOption, "at this scale or distance the model spans more than 1e12 pixels");
  frame.middle = box.center();
  frame.radius = static_cast<float>(glm::length(box.halfSize()));
  frame.depthNoise = static_cast<float>(reach / (1 << 21));
}

}  // namespace

void Placement::setTransform(const mat3& newLinear, const vec3& newOffset) {
  linear = newLinear;
  offset = newOffset;
  const mat3 magnitudes = absolute(linear);
  const float size =
      std::max(largestComponent(glm::max(magnitudes[0], glm::max(magnitudes[1], magnitudes[2]))), 1e-30F);
  cofactors = glm::transpose(adjugate(linear * (1 / size)));
  determinant = glm::dot(cofactors[0], linear[0]);
}

Placement Placement::with(const scene::NestedInstance& nested) const {
  Placement inner = *this;
  inner.mesh = nested.mesh;
  inner.outerSlots = &mesh->nestedSlots[nested.firstSlot];
  inner.firstFace += nested.firstFace;
  inner.cull = scene::cullWithin(nested.cull, cull);
  inner.inverted = inverted != nested.inverted;
  inner.mirrored = mirrored != nested.mirrored;
  mat3 combined = linear * nested.linear;
  if (nested.lettered && inner.mirrored) {
    combined[0] = -combined[0];
    inner.mirrored = false;
  }
  inner.setTransform(combined, linear * nested.offset + offset);
  return inner;
}

Frame::Frame(const scene::Scene& staged, const Viewpoint& viewpoint, const RenderOptions& chosen)
    : scene(staged), options(chosen), cellsPerPixel(std::sqrt(static_cast<float>(chosen.samples)) / 2) {
  center = vec2(options.width, options.height) * cellsPerPixel / 2.0F;
  size = glm::ceil(center * 2.0F);
  const bool smooths = options.samples > 1;
  for (std::size_t lane = 0; lane < sampleX.size(); ++lane) {
    sampleX[lane] = (smooths ? kRotatedGridX : kPixelCentersX)[lane % 4] + (lane < 4 ? 0 : 8);
    sampleY[lane] = (smooths ? kRotatedGridY : kPixelCentersY)[lane % 4];
  }

  cellsPerUnit = viewpoint.scale * cellsPerPixel;
  viewFromWorld = Affine{viewpoint.rotation * cellsPerUnit} * Affine{dmat3(1), -viewpoint.pivot};
  const double eyeZ = -viewpoint.distance * cellsPerUnit;
  perspective = viewpoint.ortho ? 0 : static_cast<float>(-1 / eyeZ);
  nearZ = viewpoint.clipsAtEye ? static_cast<float>(eyeZ * (1 - kNearShare)) : kFarDepth;

  const Vector3 towards = options.light.value_or(kDefaultLight);
  light = unitOrZero(dvec3(towards[0], -towards[1], -towards[2]));
  halfway = unitOrZero(light + vec3(0, 0, -1));
  const bool lit = options.shading != Shading::Unlit && (options.mode == Mode::Solid || options.mode == Mode::Bfc);
  float widest = 1;
  looks.reserve(scene.paints.size());
  for (const scene::Paint& paint : scene.paints) {
    looks.push_back(lookOf(paint, lit));
    widest = std::max(widest, paint.lineWidth);
  }
  placeInstances(*this);
  depthBoundLift = options.earlyCulling ? depthNoise : -kFarDepth;

  lineWidth =
      static_cast<float>(options.lineWidth ? *options.lineWidth : automaticLineWidth(scene, viewpoint.scale, options)) *
      cellsPerPixel;
  lineSoftness = smooths ? 0.5F : 0.001F;
  lineReach = (lineWidth * widest + lineSoftness) / 2;
  lineBias = static_cast<float>(std::min(kLineBiasUnits * cellsPerUnit, radius / 200.0));
  lineSlack = std::max(4 * lineReach, static_cast<float>(std::min(kLineSlackUnits * cellsPerUnit, 40.0 * lineReach)));
}

}  // namespace brickshot::raster
