#pragma once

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
  // The length chooses the options, so that any model is a seed as it stands.
  const std::size_t choice = bytes.size();
  load.curves = choice % 3 == 0 ? Curves::Fine : Curves::Normal;
  load.showHidden = choice % 11 < 5;
  RenderOptions options;
  options.width = 12;
  options.height = 9;
  options.ortho = choice % 2 == 0;
  options.idBuffer = choice % 5 == 0;
  options.seams = choice % 7 == 0 ? 0.5 : 0;
  try {
    const Model model = Model::fromMemory(kLibrary, bytes, "input", load);
    const ModelInfo info = model.info();
    if (info.steps < 1 || !(info.boundsMin[0] <= info.boundsMax[0])) std::abort();
    options.step = 1 + static_cast<int>(choice % static_cast<std::size_t>(info.steps));
    if (render(model, options).image.width() != options.width) std::abort();
  } catch (const Error& error) {
    if (std::string_view(error.what()).empty()) std::abort();
  }
}

}  // namespace brickshot::fuzz
