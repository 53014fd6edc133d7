#pragma once

#include <array>
#include <cstdlib>
#include <string_view>

#include "brickshot/brickshot.hpp"

namespace brickshot::fuzz {

/// Loads the bytes as a server would, and draws a tiny picture. Any failure but an Error is a finding.
inline void exercise(std::string_view bytes) {
  static const Library kLibrary(Library::defaultRoots());
  LoadOptions load;
  load.limits = {.fileBytes = 1U << 16U,
                 .unpackedBytes = 1U << 16U,
                 .nesting = 20,
                 .elements = 5000,
                 .meshElements = 3000,
                 .instances = 100,
                 .texturePixels = 1U << 14U};
  // The length chooses the options, so that any model is a seed as it stands. The divisors share no factor, so every
  // combination has its length.
  const std::size_t choice = bytes.size();
  load.curves = choice % 3 == 0 ? Curves::Fine : Curves::Normal;
  load.showHidden = choice % 11 < 5;
  load.password = "fuzz";
  RenderOptions options;
  options.width = 12;
  options.height = 9;
  options.ortho = choice % 2 == 0;
  options.idBuffer = options.depthBuffer = options.normalBuffer = choice % 5 == 0;
  options.seams = choice % 7 == 0 ? 0.5 : 0;
  if (choice % 11 < 3) options.mode = std::array{Mode::Wireframe, Mode::LineArt, Mode::Bfc}[choice % 11];
  if (choice % 13 < 2) options.samples = std::array{1, 16}[choice % 13];
  if (choice % 17 < 2) options.shading = std::array{Shading::Flat, Shading::Unlit}[choice % 17];
  options.fade = options.highlight = options.crop = choice % 19 == 0;
  if (choice % 23 == 0) options.camera = Camera{{1, -2, 3}, {0, 0, 0}};
  // These cast rays, and take many times as long as the rest.
  options.shadow = choice % 29 == 0;
  options.ambientOcclusion = choice % 31 == 0;
  if (choice % 37 == 0) options.look = Look::Studio;
  try {
    const Model model = Model::fromMemory(kLibrary, bytes, "input", load);
    const ModelInfo info = model.info();
    if (info.steps < 1 || !(info.boundsMin[0] <= info.boundsMax[0])) std::abort();
    if (buildSteps(model).size() != static_cast<std::size_t>(info.steps)) std::abort();
    for (const PlacedPart& part : placedParts(model)) {
      if (part.step < 1 || part.step > info.steps) std::abort();
    }
    if (choice % 13 == 0) (void)PreparedScene(model).geometry();
    options.step = 1 + static_cast<int>(choice % static_cast<std::size_t>(info.steps));
    const int width = render(model, options).image.width();
    if (options.crop ? width > options.width : width != options.width) std::abort();
  } catch (const Error& error) {
    if (std::string_view(error.what()).empty()) std::abort();
  }
}

}  // namespace brickshot::fuzz
