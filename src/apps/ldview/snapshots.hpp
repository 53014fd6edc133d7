#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "apps/ldview/call.hpp"

namespace brickshot::ldview {

enum class ImageType { Png, Bmp, Jpeg };

/// One model to draw, and where its picture goes.
struct Snapshot {
  std::filesystem::path model;
  /// From "file.mpd:submodel.ldr".
  std::string submodel;
  std::filesystem::path output;
  ImageType type = ImageType::Png;
};

/// Throws an Error of kind BadOption if the call asks for no picture, or for an export.
std::vector<Snapshot> snapshotsOf(const Call& call);

}  // namespace brickshot::ldview
