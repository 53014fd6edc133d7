#include "apps/batch/buffer_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "apps/batch/file_names.hpp"
#include "apps/common/json.hpp"
#include "image/grey_png.hpp"
#include "support/files.hpp"
#include "support/paths.hpp"

namespace brickshot::batch {
namespace {

constexpr int kLegendVersion = 1;

bool wantsPng(const std::filesystem::path& path) {
  return extensionOf(path) == ".png";
}

/// Version 1.0 of NumPy's format. `type` is a type code without its byte order.
template <typename Pixel>
void writeNpy(const guard::Output& output, const Image& image, const std::vector<Pixel>& pixels,
              std::string_view type) {
  constexpr std::size_t kChannels = sizeof(Pixel) / 4;
  const std::string description = fmt::format("{{'descr': '{}{}', 'fortran_order': False, 'shape': ({}, {}{}), }}",
                                              std::endian::native == std::endian::little ? '<' : '>', type,
                                              image.height(), image.width(), kChannels > 1 ? ", 3" : "");
  // The magic word, the version, and the length of the rest, which is padded so that the values start at byte 128.
  constexpr std::string_view kStart("\x93NUMPY\x01\x00\x76\x00", 10);
  output.stream([&](const ByteSink& sink) {
    sink(fmt::format("{}{:<117}\n", kStart, description));
    sink({reinterpret_cast<const char*>(pixels.data()), pixels.size() * sizeof(Pixel)});
  });
}

struct DepthRange {
  double nearest = std::numeric_limits<double>::infinity();
  double farthest = -std::numeric_limits<double>::infinity();
};

DepthRange depthRangeOf(const std::vector<float>& depths) {
  DepthRange range;
  for (const double depth : depths) {
    if (!std::isfinite(depth)) continue;
    range.nearest = std::min(range.nearest, depth);
    range.farthest = std::max(range.farthest, depth);
  }
  return range;
}

template <typename Pixel, typename ToRgba>
void writeRgbaPng(const guard::Output& output, const Image& image, const std::vector<Pixel>& pixels, ToRgba toRgba) {
  Image encoded(image.width(), image.height());
  std::ranges::transform(pixels, encoded.pixels().begin(), toRgba);
  output.save(encoded);
}

void writeDepth(const Rendering& rendering, const guard::Output& output) {
  if (!wantsPng(output.path())) return writeNpy(output, rendering.image, rendering.depth, "f4");
  const DepthRange range = depthRangeOf(rendering.depth);
  const double levelsPerLdu = range.farthest > range.nearest ? 65534 / (range.farthest - range.nearest) : 0;
  std::vector<std::uint16_t> levels(rendering.depth.size());
  std::ranges::transform(rendering.depth, levels.begin(), [&](double depth) {
    return static_cast<std::uint16_t>(std::isfinite(depth) ? 1 + std::lround((depth - range.nearest) * levelsPerLdu)
                                                           : 0);
  });
  output.write(encodeGrey16Png(rendering.image.width(), rendering.image.height(), levels));
}

void writeNormals(const Rendering& rendering, const guard::Output& output) {
  if (!wantsPng(output.path())) return writeNpy(output, rendering.image, rendering.normals, "f4");
  writeRgbaPng(output, rendering.image, rendering.normals, [](const std::array<float, 3>& normal) {
    const auto level = [](float part) {
      return static_cast<std::uint8_t>(std::lround((std::clamp(part, -1.0F, 1.0F) + 1) * 127.5F));
    };
    return normal == std::array<float, 3>{} ? Rgba{} : Rgba{level(normal[0]), level(normal[1]), level(normal[2]), 255};
  });
}

void writeIds(const Rendering& rendering, const guard::Output& output) {
  if (!wantsPng(output.path())) return writeNpy(output, rendering.image, rendering.ids, "u4");
  if (rendering.instances.size() > 0xFFFFFF) {
    throw Error(ErrorKind::Limit, output.path().native() + ": more ids than the limit of a PNG; end the name in .npy");
  }
  writeRgbaPng(output, rendering.image, rendering.ids, [](std::uint32_t id) {
    const auto byte = [id](unsigned shift) { return static_cast<std::uint8_t>(id >> shift); };
    return id == 0 ? Rgba{} : Rgba{byte(16), byte(8), byte(0), 255};
  });
}

std::string cameraJson(const Projection& projection) {
  return JsonObject()
      .boolean("ortho", projection.ortho)
      .raw("eye", jsonArray(projection.eye, jsonNumber))
      .raw("right", jsonArray(projection.right, jsonNumber))
      .raw("down", jsonArray(projection.down, jsonNumber))
      .raw("forward", jsonArray(projection.forward, jsonNumber))
      .number("distance", projection.distance)
      .number("scale", projection.scale)
      .raw("center", jsonArray(std::array{projection.centerX, projection.centerY}, jsonNumber))
      .str();
}

std::string instancesJson(const std::vector<InstanceLabel>& instances) {
  std::size_t id = 0;
  return jsonArray(instances, [&id](const InstanceLabel& label) {
    const Rgba color = label.color;
    return JsonObject()
        .integer("id", ++id)
        .text("part", label.part)
        .integer("color_code", label.colorCode)
        .text("color_name", label.colorName)
        .text("color", fmt::format("#{:02X}{:02X}{:02X}{:02X}", color.r, color.g, color.b, color.a))
        .integer("pixels", label.pixels)
        .raw("box", label.pixels > 0 ? jsonArray(label.box, jsonNumber) : "null")
        .str();
  });
}

std::string legendJson(const Rendering& rendering, const BufferOutputs& outputs, const std::filesystem::path& picture) {
  const auto folder = std::filesystem::absolute(outputs.legend.path()).lexically_normal().parent_path();
  JsonObject names;
  const auto name = [&](std::string_view key, const std::filesystem::path& path) {
    if (path.empty() || path == "-") return;
    names.text(key, std::filesystem::absolute(path).lexically_normal().lexically_relative(folder).native());
  };
  name("picture", picture);
  name("depth", outputs.depth.path());
  name("normals", outputs.normals.path());
  name("ids", outputs.ids.path());
  const DepthRange range = depthRangeOf(rendering.depth);
  const bool hasDepth = std::isfinite(range.nearest);
  return JsonObject()
      .integer("version", kLegendVersion)
      .integer("width", rendering.image.width())
      .integer("height", rendering.image.height())
      .raw("files", names.str())
      .raw("camera", cameraJson(rendering.projection))
      .raw("depth_range", hasDepth ? jsonArray(std::array{range.nearest, range.farthest}, jsonNumber) : "null")
      .raw("instances", instancesJson(rendering.instances))
      .str();
}

}  // namespace

void requestBuffers(const BufferFiles& files, RenderOptions& options) {
  options.depthBuffer = !files.depth.empty();
  options.normalBuffer = !files.normals.empty();
  options.idBuffer = !files.ids.empty() || !files.legend.empty();
}

BufferOutputs claimBuffers(guard::Guard& guard, const BufferFiles& files) {
  const auto claim = [&guard](const std::filesystem::path& path) {
    return guard.claim(path, wantsPng(path) ? guard::kPng : guard::kNpy);
  };
  return {claim(files.depth), claim(files.normals), claim(files.ids), guard.claim(files.legend, guard::kJson)};
}

void writeBuffers(const Rendering& rendering, const BufferOutputs& outputs, const std::filesystem::path& picture) {
  if (outputs.depth) writeDepth(rendering, outputs.depth);
  if (outputs.normals) writeNormals(rendering, outputs.normals);
  if (outputs.ids) writeIds(rendering, outputs.ids);
  if (outputs.legend) outputs.legend.write(legendJson(rendering, outputs, picture) + "\n");
}

}  // namespace brickshot::batch
