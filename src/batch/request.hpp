#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "batch/file_names.hpp"
#include "batch/shard.hpp"
#include "batch/sources.hpp"
#include "batch/sweep.hpp"

namespace brickshot::batch {

/// The buffers to write beside each picture.
struct BufferChoice {
  bool depth = false;
  bool normals = false;
  bool ids = false;
  bool asPng = false;
};

/// Everything that `brickshot batch` is told.
struct BatchRequest {
  BatchInputs inputs;
  PictureOptions options;
  Sweep sweep;
  std::filesystem::path outFolder = ".";
  /// Empty for the input's name with the sweep's fields.
  std::string nameTemplate;
  /// For names that do not end in a picture's extension.
  PictureFormat format = PictureFormat::Png;
  BufferChoice buffers;
  Shard shard;
  bool skipExisting = false;
  /// Empty if not wanted.
  std::filesystem::path report;
  std::filesystem::path sheet;
};

}  // namespace brickshot::batch
