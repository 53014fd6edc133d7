#include "apps/batch/lettering.hpp"

#define STBTT_STATIC
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb/stb_truetype.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <stdexcept>

#include "support/strings.hpp"
#include "support/unicode.hpp"

namespace brickshot::embedded {
std::string_view sheetFont();
}  // namespace brickshot::embedded

namespace brickshot::batch {
namespace {

constexpr std::string_view kEllipsis = "\xE2\x80\xA6";
constexpr char32_t kUnreadableCharacter = 0xFFFD;

const stbtt_fontinfo& sheetFace() {
  static const stbtt_fontinfo face = [] {
    stbtt_fontinfo info{};
    if (stbtt_InitFont(&info, reinterpret_cast<const unsigned char*>(embedded::sheetFont().data()), 0) == 0) {
      throw std::runtime_error("the font that this program was built with is not TrueType");
    }
    return info;
  }();
  return face;
}

float scaleOf(int size) {
  return stbtt_ScaleForPixelHeight(&sheetFace(), static_cast<float>(size));
}

/// Removes a character from the text.
int takeGlyph(std::string_view& text) {
  return stbtt_FindGlyphIndex(&sheetFace(), static_cast<int>(takeUtf8(text).value_or(kUnreadableCharacter)));
}

float advanceOf(int glyph, float scale) {
  int advance = 0;
  stbtt_GetGlyphHMetrics(&sheetFace(), glyph, &advance, nullptr);
  return static_cast<float>(advance) * scale;
}

/// How many bytes of the text make a line; at least one character's.
std::size_t lineLength(std::string_view text, int size, int width) {
  const float scale = scaleOf(size);
  std::size_t fitting = 0;
  std::size_t atBreak = 0;
  float pen = 0;
  for (std::string_view rest = text; !rest.empty(); fitting = text.size() - rest.size()) {
    const char first = rest.front();
    pen += advanceOf(takeGlyph(rest), scale);
    if (pen > static_cast<float>(width) && fitting > 0) return first == ' ' || atBreak == 0 ? fitting : atBreak;
    if (std::string_view(" -_/").find(first) != std::string_view::npos) atBreak = fitting + 1;
  }
  return text.size();
}

std::string endBehindEllipsis(std::string_view text, int size, int width) {
  const int room = width - textWidth(kEllipsis, size);
  while (!text.empty() && textWidth(text, size) > room) {
    const std::size_t space = text.find(' ');
    if (space != std::string_view::npos) {
      text.remove_prefix(space + 1);
    } else {
      takeUtf8(text);
    }
  }
  return std::string(kEllipsis) + std::string(text);
}

}  // namespace

int textWidth(std::string_view text, int size) {
  const float scale = scaleOf(size);
  float width = 0;
  while (!text.empty()) width += advanceOf(takeGlyph(text), scale);
  return static_cast<int>(std::ceil(width));
}

std::vector<std::string> wrapText(std::string_view text, int size, int width, std::size_t mostLines) {
  assert(mostLines > 0);
  const std::string shown = printable(text);
  std::vector<std::string> lines;
  for (std::string_view rest = trim(shown); !rest.empty();) {
    const std::size_t length = lineLength(rest, size, width);
    if (lines.size() + 1 == mostLines && length < rest.size()) {
      lines.push_back(endBehindEllipsis(rest, size, width));
      break;
    }
    lines.emplace_back(trim(rest.substr(0, length)));
    rest = trim(rest.substr(length));
  }
  return lines;
}

void drawText(Image& image, int left, int top, std::string_view text, int size, Rgba color) {
  const float scale = scaleOf(size);
  int ascent = 0;
  stbtt_GetFontVMetrics(&sheetFace(), &ascent, nullptr, nullptr);
  const int baseline = top + static_cast<int>(std::lround(static_cast<float>(ascent) * scale));
  std::vector<unsigned char> coverage;
  for (float pen = 0; !text.empty();) {
    const int glyph = takeGlyph(text);
    const float shift = pen - std::floor(pen);
    int x0 = 0;
    int y0 = 0;
    int x1 = 0;
    int y1 = 0;
    stbtt_GetGlyphBitmapBoxSubpixel(&sheetFace(), glyph, scale, scale, shift, 0, &x0, &y0, &x1, &y1);
    coverage.assign(static_cast<std::size_t>(x1 - x0) * static_cast<std::size_t>(y1 - y0), 0);
    stbtt_MakeGlyphBitmapSubpixel(&sheetFace(), coverage.data(), x1 - x0, y1 - y0, x1 - x0, scale, scale, shift, 0,
                                  glyph);
    const int origin = left + static_cast<int>(pen);
    auto share = coverage.begin();
    for (int y = baseline + y0; y < baseline + y1; ++y) {
      for (int x = origin + x0; x < origin + x1; ++x, ++share) {
        if (x < 0 || y < 0 || x >= image.width() || y >= image.height()) continue;
        const auto mix = [&share](int under, int over) {
          return static_cast<std::uint8_t>((over * *share + under * (255 - *share) + 127) / 255);
        };
        Rgba& pixel = image.at(x, y);
        pixel = {mix(pixel.r, color.r), mix(pixel.g, color.g), mix(pixel.b, color.b), pixel.a};
      }
    }
    pen += advanceOf(glyph, scale);
  }
}

}  // namespace brickshot::batch
