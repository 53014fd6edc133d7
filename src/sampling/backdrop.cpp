#include "sampling/backdrop.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <glm/vec4.hpp>

#include "brickshot/diagnostics.hpp"
#include "image/jpeg_decoder.hpp"
#include "image/srgb.hpp"
#include "support/files.hpp"
#include "support/paths.hpp"
#include "support/training_set.hpp"

namespace brickshot::sampling {
namespace {

/// As a share of the sides of the largest window that fits.
constexpr double kSmallestWindow = 0.5;

/// Its pictures are full of parts, which would have no labels. It may also be the very set that is being made.
bool isTrainingSet(const std::filesystem::path& folder) {
  std::error_code ignored;
  return isFolder(folder / kRecordsFolder) && std::filesystem::exists(folder / kRecipeName, ignored);
}

std::vector<std::filesystem::path> photographsUnder(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  std::error_code failure;
  for (std::filesystem::recursive_directory_iterator entry(folder, failure), end; entry != end && !failure;
       entry.increment(failure)) {
    const std::string extension = extensionOf(entry->path());
    if (entry->path().filename().native().starts_with('.') || isTrainingSet(entry->path())) {
      entry.disable_recursion_pending();
    } else if ((extension == ".png" || extension == ".jpg" || extension == ".jpeg") && !isFolder(entry->path())) {
      files.push_back(entry->path());
    }
  }
  if (failure) throw Error(ErrorKind::Io, fmt::format("{}: cannot list: {}", folder.native(), failure.message()));
  if (files.empty())
    throw Error(ErrorKind::NotFound, folder.native() + ": the folder holds no PNG or JPEG", "backgrounds");
  std::ranges::sort(files);
  return files;
}

glm::vec4 channelsOf(Rgba pixel) {
  return {pixel.r, pixel.g, pixel.b, pixel.a};
}

Rgba nearestPixel(const glm::vec4& channels) {
  const glm::vec<4, std::uint8_t> rounded(channels + 0.5F);
  return {rounded.r, rounded.g, rounded.b, rounded.a};
}

Image shrunk(const Image& image, int factor) {
  Image small(image.width() / factor, image.height() / factor);
  for (int y = 0; y < small.height(); ++y) {
    for (int x = 0; x < small.width(); ++x) {
      glm::dvec4 sum(0);
      for (int row = y * factor; row < (y + 1) * factor; ++row) {
        for (int column = x * factor; column < (x + 1) * factor; ++column) sum += channelsOf(image.at(column, row));
      }
      small.at(x, y) = nearestPixel(sum / static_cast<double>(factor * factor));
    }
  }
  return small;
}

/// A texel, the next one, and the share of the next.
struct Tap {
  int first = 0;
  int second = 0;
  float share = 0;
};

/// For each of `count` pixels, two taps along one side of a window, since a pixel may span several texels.
std::vector<Tap> tapsAlong(int count, double start, double texelsPerPixel, int texels) {
  std::vector<Tap> taps;
  for (int half = 0; half < 2 * count; ++half) {
    const double position = std::clamp(start + (half + 0.5) / 2 * texelsPerPixel - 0.5, 0.0, texels - 1.0);
    const auto first = static_cast<int>(position);
    taps.push_back({first, std::min(first + 1, texels - 1), static_cast<float>(position - first)});
  }
  return taps;
}

Rgba blended(Rgba front, Rgba back) {
  if (front.a == 255 || back.a == 0) return front;
  if (front.a == 0) return back;
  const int ofFront = front.a * 255;
  const int ofBack = back.a * (255 - front.a);
  const int total = ofFront + ofBack;
  const auto mixed = [&](int own, int behind) {
    return static_cast<std::uint8_t>((own * ofFront + behind * ofBack + total / 2) / total);
  };
  return {mixed(front.r, back.r), mixed(front.g, back.g), mixed(front.b, back.b),
          static_cast<std::uint8_t>((total + 127) / 255)};
}

}  // namespace

std::vector<std::filesystem::path> listPhotographs(std::span<const std::filesystem::path> paths) {
  std::vector<std::filesystem::path> files;
  for (const std::filesystem::path& given : paths) {
    std::error_code failure;
    const std::filesystem::path path = std::filesystem::canonical(given, failure);
    if (failure)
      throw Error(ErrorKind::NotFound, fmt::format("{}: {}", given.native(), failure.message()), "backgrounds");
    const std::vector<std::filesystem::path> found = isFolder(path) ? photographsUnder(path) : std::vector{path};
    files.insert(files.end(), found.begin(), found.end());
  }
  return files;
}

Image readPhotograph(const std::filesystem::path& path, glm::ivec2 size, const Limits& limits) {
  const std::optional<std::string> bytes = readRegularFile(path.native(), path.native(), limits.fileBytes);
  if (!bytes) throw Error(ErrorKind::NotFound, path.native() + ": no such file");
  const bool isJpeg = bytes->starts_with("\xFF\xD8");
  if (!isJpeg && !bytes->starts_with("\x89PNG"))
    throw Error(ErrorKind::BadInput, path.native() + ": a background must be a PNG or a JPEG");
  Image image;
  try {
    image = isJpeg ? decodeJpeg(*bytes, limits.texturePixels) : decodePng(*bytes, limits.texturePixels);
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}: {}", path.native(), error.what()), error.option());
  }
  const auto factor = static_cast<int>(kSmallestWindow * std::min(image.width() / size.x, image.height() / size.y));
  if (factor > 1) image = shrunk(image, factor);
  return image;
}

Image cutWindow(const Image& photograph, glm::ivec2 size, Random& random) {
  const dvec2 whole(photograph.width(), photograph.height());
  const double texelsPerPixel = std::min(whole.x / size.x, whole.y / size.y) * random.between(kSmallestWindow, 1);
  const dvec2 room = whole - dvec2(size) * texelsPerPixel;
  std::vector<Tap> columns = tapsAlong(size.x, random.between(0, room.x), texelsPerPixel, photograph.width());
  const std::vector<Tap> rows = tapsAlong(size.y, random.between(0, room.y), texelsPerPixel, photograph.height());
  if (random.below(2) == 1) std::ranges::reverse(columns);

  Image window(size.x, size.y);
  std::vector<glm::vec4> line(static_cast<std::size_t>(photograph.width()));
  const auto [left, right] = std::minmax(columns.front().first, columns.back().first);
  for (int y = 0; y < size.y; ++y) {
    const Tap* down = &rows[2 * static_cast<std::size_t>(y)];
    for (int x = left; x <= std::min(right + 1, photograph.width() - 1); ++x) {
      const auto along = [&](const Tap& tap) {
        return glm::mix(channelsOf(photograph.at(x, tap.first)), channelsOf(photograph.at(x, tap.second)), tap.share);
      };
      line[static_cast<std::size_t>(x)] = along(down[0]) + along(down[1]);
    }
    const auto across = [&line](const Tap& tap) {
      return glm::mix(line[static_cast<std::size_t>(tap.first)], line[static_cast<std::size_t>(tap.second)], tap.share);
    };
    for (int x = 0; x < size.x; ++x) {
      const Tap* pair = &columns[2 * static_cast<std::size_t>(x)];
      window.at(x, y) = nearestPixel((across(pair[0]) + across(pair[1])) / 4.0F);
    }
  }
  return window;
}

void brighten(Image& image, double factor) {
  std::array<std::uint8_t, 256> table{};
  for (std::size_t value = 0; value < table.size(); ++value)
    table[value] = srgbFromLinear(std::min(kLinearFromSrgb[value] * static_cast<float>(factor), 1.0F));
  for (Rgba& pixel : image.pixels()) pixel = {table[pixel.r], table[pixel.g], table[pixel.b], pixel.a};
}

void layOver(Image& image, const Image& background) {
  assert(image.width() == background.width() && image.height() == background.height());
  std::ranges::transform(image.pixels(), background.pixels(), image.pixels().begin(), blended);
}

void layOver(Image& image, Rgba background) {
  for (Rgba& pixel : image.pixels()) pixel = blended(pixel, background);
}

}  // namespace brickshot::sampling
