#include "image/grey_png.hpp"

#include <spng.h>

#include <cstdlib>
#include <memory>

#include "brickshot/diagnostics.hpp"

namespace brickshot {

std::string encodeGrey16Png(int width, int height, std::span<const std::uint16_t> levels) {
  const std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)> context(spng_ctx_new(SPNG_CTX_ENCODER), spng_ctx_free);
  if (!context) throw std::bad_alloc();
  spng_ihdr header{};
  header.width = static_cast<std::uint32_t>(width);
  header.height = static_cast<std::uint32_t>(height);
  header.bit_depth = 16;
  header.color_type = SPNG_COLOR_TYPE_GRAYSCALE;
  int code = spng_set_ihdr(context.get(), &header);
  if (code == 0) code = spng_set_option(context.get(), SPNG_ENCODE_TO_BUFFER, 1);
  if (code == 0) code = spng_set_option(context.get(), SPNG_IMG_COMPRESSION_LEVEL, 2);
  if (code == 0) {
    code = spng_encode_image(context.get(), levels.data(), levels.size() * 2, SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE);
  }
  std::size_t size = 0;
  const std::unique_ptr<void, decltype(&std::free)> bytes(
      code == 0 ? spng_get_png_buffer(context.get(), &size, &code) : nullptr, std::free);
  if (!bytes) throw Error(ErrorKind::Io, std::string("cannot encode a PNG: ") + spng_strerror(code));
  return {static_cast<const char*>(bytes.get()), size};
}

}  // namespace brickshot
