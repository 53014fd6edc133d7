#include "ldraw/prints.hpp"

#include <array>
#include <limits>
#include <utility>

#include "ldraw/base64.hpp"

namespace brickshot::ldraw {
namespace {

/// Real files have up to a few dozen prints, on paths of up to four steps.
constexpr std::size_t kMostPrints = 256;
constexpr std::size_t kLongestPrintPath = 32;

std::optional<Print::Box> parsePrintBox(Words& words) {
  std::array<double, 16> n{};
  if (!words.numbers(n)) return std::nullopt;
  const Print::Box box{{dmat3(n[3], n[6], n[9], n[4], n[7], n[10], n[5], n[8], n[11]), {n[0], n[1], n[2]}},
                       {n[12], n[13]},
                       {n[14], n[15]}};
  const bool hasArea = box.from.x != box.to.x && box.from.y != box.to.y;
  return hasArea ? std::optional(box) : std::nullopt;
}

}  // namespace

void PrintMetas::readPath(Words words) {
  path_.emplace();
  if (words.rest() == "-1") return;
  while (path_ && !words.done()) {
    const std::optional<std::uint64_t> index = parseUnsigned(words.next());
    if (index && *index <= std::numeric_limits<std::uint32_t>::max() && path_->size() < kLongestPrintPath) {
      path_->push_back(static_cast<std::uint32_t>(*index));
    } else {
      path_.reset();
    }
  }
}

void PrintMetas::readInfo(Words words, std::uint32_t line) {
  const auto skip = [&](const std::string& reason) {
    file_.report(Severity::Warning, line, "skipped a print " + reason);
  };
  if (file_.prints.size() == kMostPrints) return skip("past the 256 that a file may have");
  if (!path_) return skip("whose PE_TEX_PATH is unreadable");
  Print print{*path_, std::nullopt, "", line};
  if (words.peek() != words.rest()) {
    print.box = parsePrintBox(words);
    if (!print.box) return skip("whose PE_TEX_INFO has an unreadable or empty projection");
  }
  Base64Decoder image;
  if (!image.add(words.rest())) return skip("whose image is not valid base64");
  print.image = image.take();
  file_.prints.push_back(std::move(print));
}

void PrintMetas::readCoordinates(Words words, const Command& polygon) {
  const std::size_t corners = polygon.type == LineType::Quad ? 4 : 3;
  std::array<double, 8> numbers{};
  if (!words.numbers(std::span(numbers).first(corners * 2))) return;
  FaceCoordinates& face = file_.faceCoordinates.emplace_back();
  face.line = polygon.line;
  for (std::size_t corner = 0; corner < corners; ++corner)
    face.corners[corner] = vec2(numbers[corner * 2], numbers[corner * 2 + 1]);
}

}  // namespace brickshot::ldraw
