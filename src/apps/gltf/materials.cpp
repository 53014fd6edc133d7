#include "apps/gltf/materials.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <string>

#include "apps/gltf/buffer.hpp"
#include "image/srgb.hpp"

namespace brickshot::gltf {
namespace {

using tinygltf::Value;

struct Surface {
  const char* name;
  double metallic;
  double roughness;
};

/// The same as in the studio look, whose roughness is the square of glTF's.
Surface surfaceOf(Finish finish) {
  constexpr double kPlasticRoughness = 0.187;
  switch (finish) {
    case Finish::Chrome:
      return {"chrome", 1, 0.1};
    case Finish::Metal:
      return {"metal", 0.8, 0.316};
    case Finish::MatteMetal:
      return {"matte metal", 0.7, 0.5};
    case Finish::Pearl:
      return {"pearl", 0.45, 0.374};
    case Finish::Rubber:
      return {"rubber", 0, 0.592};
    case Finish::Fabric:
      return {"fabric", 0, 0.775};
    case Finish::Glitter:
      return {"glitter", 0, kPlasticRoughness};
    case Finish::Speckle:
      return {"speckle", 0, kPlasticRoughness};
    case Finish::Plastic:
      break;
  }
  return {"plastic", 0, kPlasticRoughness};
}

/// The colour table gives clear plastic this alpha, and milky plastic more.
constexpr double kAlphaOfClear = 128;
/// The share of its colour that a glowing material gives off, at a luminance of kFullLuminance or more.
constexpr double kGlowShare = 0.35;
constexpr double kFullLuminance = 30;
/// Pixels of plain ground around a print, which the sampler stretches over the rest of the face.
constexpr int kPrintBorder = 4;

double shareOf(std::uint8_t value) {
  return value / 255.0;
}

std::vector<double> linearOf(Rgba color, double factor = 1) {
  return {factor * kLinearFromSrgb[color.r], factor * kLinearFromSrgb[color.g], factor * kLinearFromSrgb[color.b]};
}

std::string hexOf(Rgba color) {
  return fmt::format("#{:02X}{:02X}{:02X}{:02X}", color.r, color.g, color.b, color.a);
}

/// Several codes may share a colour and differ in finish, so any but plastic is named too.
std::string nameOf(const Material& material, bool isLine, std::span<const NamedColor> colors) {
  if (isLine) return "Edge " + hexOf(material.color);
  const auto named = std::ranges::find(colors, material.color, &NamedColor::value);
  const std::string name = named != colors.end() ? named->name : hexOf(material.color);
  return material.finish == Finish::Plastic ? name : fmt::format("{} ({})", name, surfaceOf(material.finish).name);
}

/// Each pixel of the print, and the clear ones of its border, through `paint`.
template <class Paint>
Image bordered(const Image& print, bool wraps, const Paint& paint) {
  const int side = wraps ? 0 : kPrintBorder;
  Image image(print.width() + 2 * side, print.height() + 2 * kPrintBorder);
  std::ranges::fill(image.pixels(), paint(Rgba{}));
  for (int y = 0; y < print.height(); ++y) {
    for (int x = 0; x < print.width(); ++x) image.at(x + side, y + kPrintBorder) = paint(print.at(x, y));
  }
  return image;
}

}  // namespace

int Materials::indexOf(const MaterialUse& use) {
  const auto known = indices_.find(use);
  if (known != indices_.end()) return known->second;
  tinygltf::Material material = make(use);
  std::vector<std::string>& used = document_.extensionsUsed;
  for (const auto& [name, value] : material.extensions) {
    if (std::ranges::find(used, name) == used.end()) used.push_back(name);
  }
  return indices_[use] = append(document_.materials, std::move(material));
}

tinygltf::Material Materials::make(const MaterialUse& use) {
  const Material& material = materials_[use.material];
  const Surface surface = surfaceOf(material.finish);
  // glTF has no grains, so they are mixed in, as they are from afar.
  const Rgba color = mixColors(material.color, material.grainColor, material.grainShare);
  tinygltf::Material result;
  result.name = nameOf(material, use.isLine, colors_);
  result.doubleSided = use.twoSided;
  result.emissiveFactor = linearOf(color, kGlowShare * std::min(1.0, material.luminance / kFullLuminance));
  result.extras =
      Value(Value::Object{{"color", Value(hexOf(material.color))}, {"finish", Value(std::string(surface.name))}});
  tinygltf::PbrMetallicRoughness& pbr = result.pbrMetallicRoughness;
  pbr.metallicFactor = surface.metallic;
  pbr.roughnessFactor = surface.roughness;
  pbr.baseColorFactor = linearOf(color);
  pbr.baseColorFactor.push_back(use.isLine ? shareOf(color.a) : 1);
  if (use.print != nullptr) addPrint(result, use, color);

  if (use.isLine) {
    result.extensions["KHR_materials_unlit"] = Value(Value::Object{});
    if (color.a < 255) result.alphaMode = "BLEND";
  } else if (use.isOverlay || color.a == 0) {
    result.alphaMode = "BLEND";
  } else if (color.a < 255) {
    Value::Object transmission{{"transmissionFactor", Value(std::min(1.0, (255 - color.a) / (255 - kAlphaOfClear)))}};
    if (use.print != nullptr) {
      const Image unprinted = bordered(*use.print, use.wraps, [](Rgba ink) {
        return Rgba{static_cast<std::uint8_t>(255 - ink.a), 0, 0, 255};
      });
      transmission["transmissionTexture"] =
          Value(Value::Object{{"index", Value(addTexture(document_, unprinted, use.wraps))}});
    }
    result.extensions["KHR_materials_transmission"] = Value(std::move(transmission));
  }
  return result;
}

/// glTF multiplies a texture by the colour, where LDraw lays it on top, so the colour is painted into the texture.
void Materials::addPrint(tinygltf::Material& result, const MaterialUse& use, Rgba ground) {
  MaterialUse key = use;
  key.twoSided = false;
  const auto [known, isNew] = colorTextures_.try_emplace(key);
  if (isNew) {
    const auto paint = [&](Rgba ink) {
      if (use.isOverlay || ground.a == 0) return ink;
      return mixColors({ground.r, ground.g, ground.b, 255}, ink, static_cast<float>(shareOf(ink.a)));
    };
    known->second = addTexture(document_, bordered(*use.print, use.wraps, paint), use.wraps);
  }
  result.name += " printed";
  result.pbrMetallicRoughness.baseColorFactor = {1, 1, 1, 1};
  result.pbrMetallicRoughness.baseColorTexture.index = known->second;
}

std::vector<std::array<float, 2>> borderedCoordinates(const TextureLayer& layer) {
  const auto within = [](float share, int pixels) {
    return (share * static_cast<float>(pixels) + kPrintBorder) / static_cast<float>(pixels + 2 * kPrintBorder);
  };
  std::vector<std::array<float, 2>> coordinates = layer.coordinates;
  for (auto& [u, v] : coordinates) {
    if (!layer.wraps) u = within(u, layer.image->width());
    v = within(v, layer.image->height());
  }
  return coordinates;
}

}  // namespace brickshot::gltf
