#include "apps/batch/picture_files.hpp"

#include "support/files.hpp"

namespace brickshot::batch {

std::vector<std::filesystem::path> PictureFiles::all() const {
  std::vector<std::filesystem::path> paths;
  for (const auto* path : {&picture, &buffers.depth, &buffers.normals, &buffers.ids, &buffers.legend}) {
    if (!path->empty()) paths.push_back(*path);
  }
  return paths;
}

Rendering renderFor(const PictureFiles& files, const Model& model, const PictureOptions& options) {
  RenderOptions withBuffers = options.render;
  requestBuffers(files.buffers, withBuffers);
  return render(model, withBuffers);
}

void writePictureFiles(const Rendering& rendering, const PictureFiles& files, int jpegQuality) {
  writeBuffers(rendering, files.buffers, files.picture);
  if (files.format == PictureFormat::Jpeg && !formatOfName(files.picture)) {
    writeOutput(files.picture, encodeJpeg(rendering.image, jpegQuality));
  } else {
    saveImage(rendering.image, files.picture, jpegQuality);
  }
}

}  // namespace brickshot::batch
