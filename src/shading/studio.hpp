#pragma once

#include <array>
#include <glm/vec4.hpp>
#include <vector>

#include "shading/light_field.hpp"
#include "shading/lighting.hpp"
#include "shading/rounding.hpp"

namespace brickshot::shading {

/// Shades a picture's samples as a product photograph. Thread-safe.
class StudioShader {
 public:
  /// Premultiplied, and ready to show: no channel is above its alpha.
  using Row = std::array<glm::vec4, raster::kRowSamples>;

  StudioShader(const Lighting& lighting, const Style& style);
  StudioShader(const StudioShader&) = delete;
  StudioShader(StudioShader&&) = delete;
  StudioShader& operator=(const StudioShader&) = delete;
  StudioShader& operator=(StudioShader&&) = delete;
  ~StudioShader() = default;

  static raster::FaceRule faceRuleOf(const Reflectance& terms);

  void shadeRow(const raster::Tile& tile, int row, Row& colors) const;

 private:
  /// What a face sends to the eye, and the share of each colour from behind it that it lets through.
  struct Film {
    vec3 light{0};
    vec3 through{1};
  };
  using Films = raster::Lanes<Film>;
  /// One layer of a group.
  struct Layer {
    const raster::Surfaces& surfaces;
    vec2 corner;
    /// The clear layer in front of it, or null.
    const raster::Surfaces* before;
    /// How many clear layers lie before it; 0 for the opaque one.
    std::size_t rank;
  };
  struct Sample;

  void shadeGroup(const raster::Tile& tile, int column, int row, glm::vec4* colors) const;
  /// Lays the layer behind `films`.
  void addLayer(const Layer& layer, Films& films) const;
  /// The lanes show one face.
  void addFace(const Layer& layer, unsigned lanes, Films& films) const;
  [[nodiscard]] Film shade(const Sample& sample, const Rounded& rounded, float blur) const;
  [[nodiscard]] vec3 shadeSolid(const Sample& sample, const Rounded& rounded, float blur) const;
  [[nodiscard]] glm::vec4 develop(const Film& film, vec2 place) const;

  const Lighting& lighting_;
  const Rays& rays_;
  const GroundShadow* ground_;
  Unprojector unprojector_;
  StudioLights lights_;
  std::vector<StudioMaterial> materials_;
  LightField field_;
};

}  // namespace brickshot::shading
