#include "apps/batch/picture_files.hpp"

namespace brickshot::batch {

std::vector<std::filesystem::path> PictureFiles::all() const {
  std::vector<std::filesystem::path> paths;
  for (const auto* path : {&picture, &buffers.depth, &buffers.normals, &buffers.ids, &buffers.legend}) {
    if (!path->empty()) paths.push_back(*path);
  }
  return paths;
}

RenderOptions renderOptionsFor(const PictureFiles& files, const PictureOptions& options) {
  RenderOptions withBuffers = options.render;
  requestBuffers(files.buffers, withBuffers);
  return withBuffers;
}

PictureOutputs claimPictureFiles(guard::Guard& guard, const PictureFiles& files) {
  const bool isJpeg = formatOfName(files.picture).value_or(files.format) == PictureFormat::Jpeg;
  return {guard.claim(files.picture, isJpeg ? guard::kJpeg : guard::kPng), claimBuffers(guard, files.buffers)};
}

void writePictureFiles(const Rendering& rendering, const PictureOutputs& outputs, int jpegQuality) {
  writeBuffers(rendering, outputs.buffers, outputs.picture.path());
  outputs.picture.save(rendering.image, jpegQuality);
}

}  // namespace brickshot::batch
