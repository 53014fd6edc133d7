#include "brickshot/encoding.hpp"

#include "image/apng.hpp"
#include "image/frames.hpp"
#include "image/gif.hpp"
#include "image/small_png.hpp"
#include "image/webp.hpp"

namespace brickshot {

std::string encodeImage(const Image& image, const EncodeOptions& options) {
  switch (options.format) {
    case ImageFormat::Jpeg:
      return options.quality ? encodeJpeg(image, *options.quality) : encodeJpeg(image);
    case ImageFormat::Webp:
      return encodeWebp(image, options.quality, options.compression);
    case ImageFormat::Png:
      break;
  }
  return options.compression == Compression::Small ? encodeSmallPng(image) : encodePng(image);
}

std::string encodeAnimation(int frameCount, const std::function<Image(int)>& frame, const AnimationOptions& options) {
  Frames frames(frameCount, frame, options.framesPerSecond);
  switch (options.format) {
    case AnimationFormat::Gif:
      return encodeGif(frames);
    case AnimationFormat::Webp:
      return encodeAnimatedWebp(frames, options.quality, options.compression);
    case AnimationFormat::Apng:
      break;
  }
  return encodeApng(frames, options.compression);
}

}  // namespace brickshot
