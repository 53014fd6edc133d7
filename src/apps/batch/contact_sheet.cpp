#include "apps/batch/contact_sheet.hpp"

#include <stb/stb_easy_font.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "image/paste.hpp"

namespace brickshot::batch {
namespace {

/// Neither white nor black parts get lost on it.
constexpr Rgba kCellColor{226, 231, 237, 255};
constexpr Rgba kPaperColor{255, 255, 255, 255};
constexpr Rgba kLabelColor{20, 24, 30, 255};
constexpr Rgba kNoteColor{85, 92, 104, 255};
constexpr Rgba kAlarmColor{190, 20, 20, 255};
constexpr int kGap = 8;
constexpr int kTextLineHeight = 12;
constexpr int kNarrowestCell = 112;

void fillRectangle(Image& image, int left, int top, int width, int height, Rgba color) {
  for (int y = top; y < std::min(top + height, image.height()); ++y) {
    for (int x = left; x < std::min(left + width, image.width()); ++x) image.at(x, y) = color;
  }
}

/// The font has only ASCII; any other character becomes one question mark.
std::string asciiOnly(std::string_view text) {
  std::string result;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte & 0xC0U) != 0x80U) result += byte >= ' ' && byte <= '~' ? c : '?';
  }
  return result;
}

/// Cuts from the middle, since names that differ mostly do so at their ends.
std::string shortenedToWidth(std::string text, int width) {
  const std::string whole = text;
  for (std::size_t kept = std::min<std::size_t>(whole.size(), 200); stb_easy_font_width(text.data()) > width; --kept) {
    text = whole.substr(0, kept - kept / 3) + ".." + whole.substr(whole.size() - kept / 3);
  }
  return text;
}

void drawText(Image& image, int left, int top, int width, std::string_view text, int zoom, Rgba color) {
  struct Corner {
    float x, y, z;
    std::array<unsigned char, 4> color;
  };
  std::string line = shortenedToWidth(asciiOnly(text), width / zoom);
  std::vector<std::array<Corner, 4>> strokes(line.size() * 16);
  const auto bytes = static_cast<int>(strokes.size() * sizeof(strokes[0]));
  strokes.resize(static_cast<std::size_t>(stb_easy_font_print(0, 0, line.data(), nullptr, strokes.data(), bytes)));
  const auto zoomed = [zoom](float length) { return static_cast<int>(length) * zoom; };
  for (const auto& stroke : strokes) {
    fillRectangle(image, left + zoomed(stroke[0].x), top + zoomed(stroke[0].y), zoomed(stroke[2].x - stroke[0].x),
                  zoomed(stroke[2].y - stroke[0].y), color);
  }
}

/// The mean of a rectangle of pixels, each laid over the cell's colour. Its sides count 1 / `unit` of a pixel.
Rgba meanOverCell(const Image& picture, std::array<std::int64_t, 4> area, std::pair<std::int64_t, std::int64_t> unit) {
  const auto [left, top, right, bottom] = area;
  const auto [unitX, unitY] = unit;
  std::array<std::int64_t, 3> sum{};
  for (std::int64_t y = top / unitY; y * unitY < bottom; ++y) {
    const std::int64_t height = std::min(bottom, (y + 1) * unitY) - std::max(top, y * unitY);
    for (std::int64_t x = left / unitX; x * unitX < right; ++x) {
      const std::int64_t weight = height * (std::min(right, (x + 1) * unitX) - std::max(left, x * unitX));
      const Rgba pixel = picture.at(static_cast<int>(x), static_cast<int>(y));
      sum[0] += weight * (pixel.r * pixel.a + kCellColor.r * (255 - pixel.a));
      sum[1] += weight * (pixel.g * pixel.a + kCellColor.g * (255 - pixel.a));
      sum[2] += weight * (pixel.b * pixel.a + kCellColor.b * (255 - pixel.a));
    }
  }
  const std::int64_t whole = (right - left) * (bottom - top) * 255;
  const auto mean = [whole](std::int64_t part) { return static_cast<std::uint8_t>((part + whole / 2) / whole); };
  return {mean(sum[0]), mean(sum[1]), mean(sum[2]), 255};
}

}  // namespace

std::pair<int, int> shrunkToFit(std::pair<int, int> size, std::pair<int, int> box) {
  const double factor = std::min({1.0, 1.0 * box.first / size.first, 1.0 * box.second / size.second});
  const auto side = [factor](int length) { return std::max(1, static_cast<int>(std::lround(length * factor))); };
  return {side(size.first), side(size.second)};
}

Image makeThumbnail(const Image& picture, std::pair<int, int> box) {
  const auto [width, height] = shrunkToFit({picture.width(), picture.height()}, box);
  const std::int64_t across = picture.width();
  const std::int64_t down = picture.height();
  Image thumbnail(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      thumbnail.at(x, y) =
          meanOverCell(picture, {x * across, y * down, (x + 1) * across, (y + 1) * down}, {width, height});
    }
  }
  return thumbnail;
}

Image drawContactSheet(std::span<const SheetCell> cells, std::pair<int, int> box) {
  const int width = std::max(box.first, kNarrowestCell);
  const int height = box.second;
  const int labelZoom = width >= 192 ? 2 : 1;
  const int pitchX = width + kGap;
  const int pitchY = height + kGap / 2 + kTextLineHeight * (labelZoom + 1) + kGap;
  const auto count = static_cast<int>(cells.size());
  const auto columns = static_cast<int>(std::ceil(std::sqrt(count)));
  Image sheet(kGap + columns * pitchX, kGap + (count + columns - 1) / columns * pitchY);
  std::ranges::fill(sheet.pixels(), kPaperColor);
  int index = 0;
  for (const SheetCell& cell : cells) {
    const int left = kGap + index % columns * pitchX;
    const int top = kGap + index++ / columns * pitchY;
    const Image& thumbnail = cell.thumbnail;
    fillRectangle(sheet, left, top, width, height, kCellColor);
    paste(sheet, left + (width - thumbnail.width()) / 2, top + (height - thumbnail.height()) / 2, thumbnail);
    const bool faulty = cell.status == JobStatus::Failed || cell.status == JobStatus::Incomplete;
    const std::string note = faulty ? std::string(toString(cell.status)) + ": " + cell.note : cell.note;
    const int textTop = top + height + kGap / 2;
    drawText(sheet, left, textTop, width, cell.label, labelZoom, kLabelColor);
    drawText(sheet, left, textTop + kTextLineHeight * labelZoom, width, note, 1, faulty ? kAlarmColor : kNoteColor);
  }
  return sheet;
}

}  // namespace brickshot::batch
