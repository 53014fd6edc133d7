// LDraw.org File Format 1.0.2, https://www.ldraw.org/article/218.html.

#include "ldraw/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "ldraw/bfc.hpp"
#include "ldraw/flexible_parts.hpp"
#include "ldraw/header.hpp"
#include "ldraw/lpub_metas.hpp"
#include "ldraw/names.hpp"
#include "ldraw/point_pool.hpp"
#include "ldraw/point_spellings.hpp"
#include "ldraw/prints.hpp"
#include "ldraw/step_metas.hpp"
#include "ldraw/texmap.hpp"

namespace brickshot::ldraw {
namespace {

/// `words` stands at the faulty word.
std::string whyNotANumber(Words words, LineType type) {
  const std::string_view word = words.next();
  if (word.empty() || (type == LineType::Reference && words.done())) return "it has too few numbers";
  std::string withPoint(word);
  std::ranges::replace(withPoint, ',', '.');
  if (withPoint != word && parseNumber(withPoint)) {
    return fmt::format("'{}' has a decimal comma, and LDraw needs a decimal point", excerpt(word));
  }
  if (parseNumber(word)) return fmt::format("'{}' is too large; numbers go up to 1e12", excerpt(word));
  return fmt::format("'{}' is not a finite number", excerpt(word));
}

Affine placementFrom(const std::array<double, 12>& n) {
  return {dmat3(n[3], n[6], n[9], n[4], n[7], n[10], n[5], n[8], n[11]), {n[0], n[1], n[2]}};
}

class Parser {
 public:
  Parser(File& file, const FileText& source, Budget* budget)
      : file_(file),
        source_(source),
        budget_(budget),
        bfc_(file),
        texmap_(file),
        prints_(file),
        steps_(file, source.showHidden),
        lpub_(file),
        flexibleParts_(file),
        points_(source.text.size() / kBytesPerLine),
        spellings_(source.text, 2 * source.text.size() / kBytesPerLine) {}

  void read() {
    reserve();
    Lines lines(source_.text, source_.firstLine);
    bool first = true;
    while (!lines.done()) {
      const std::string_view text = lines.next();
      if (text.empty()) continue;
      line_ = lines.number();
      if (std::exchange(first, false) && readTitle(Words(text))) continue;
      readLine(Words(text));
    }
    bfc_.finish();
    lpub_.finish();
    flexibleParts_.finish();
    summarize();
    file_.points = points_.points();
    for (const vec3& point : file_.points) file_.reach = std::max(file_.reach, largestComponent(glm::abs(point)));
    spend(file_.diagnostics.size() * Budget::kDiagnostic);
    if (budget_ == nullptr) {
      file_.commands.shrink_to_fit();
      file_.references.shrink_to_fit();
    }
  }

 private:
  static constexpr std::size_t kBytesPerLine = 40;

  struct Prefixes {
    bool textured = false;
    bool ghost = false;
    bool hidden = false;
  };

  /// Library files are many and small, so for them a guess is better than a second pass.
  void reserve() {
    Census census{.commands = source_.text.size() / kBytesPerLine};
    if (budget_ != nullptr) {
      census = Census::of(source_.text);
      budget_->spend(census);
    }
    file_.commands.reserve(census.commands);
    file_.references.reserve(census.references);
  }

  void summarize() {
    for (const Command& command : file_.commands) {
      ++file_.commandCounts[static_cast<std::size_t>(command.type)];
      file_.paintsGeometry = file_.paintsGeometry || (command.type != LineType::Reference && command.namesColor());
    }
    file_.indexReferences();
  }

  void spend(std::uint64_t cost) {
    if (budget_ != nullptr && cost != 0) budget_->spend(cost);
  }

  bool readTitle(Words words) {
    if (!words.accept("0") || !isTitle(words)) return false;
    file_.title = excerpt(words.rest());
    return true;
  }

  void readLine(Words words) {
    Prefixes prefixes;
    std::string_view type = words.next();
    while (type.size() == 1 && type[0] == '0') {
      if (!prefixes.textured && words.accept("!:")) {
        prefixes.textured = true;
      } else if (!prefixes.ghost && acceptGhost(words)) {
        prefixes.ghost = true;
      } else if (source_.showHidden && !prefixes.hidden && acceptHidden(words)) {
        prefixes.hidden = true;
        spend(Budget::kReference);
      } else {
        readMeta(words, prefixes);
        return;
      }
      type = words.next();
    }
    if (type.size() == 1 && type[0] >= '1' && type[0] <= '5') {
      const std::size_t commands = file_.commands.size();
      readCommand(static_cast<LineType>(type[0] - '0'), words, prefixes);
      lpub_.afterCommand(file_.commands.size() > commands);
      return;
    }
    bfc_.skipLine();
    const bool isComment = type.empty() || type.starts_with("0//") || type.starts_with("//");
    if (isComment || !file_.wantsReport(Severity::Warning)) return;
    file_.report(Severity::Warning, line_, fmt::format("skipped a line of unknown type '{}'", excerpt(type)));
  }

  /// "0 GHOST HOUSE" is a title.
  static bool acceptGhost(Words& words) {
    Words after = words;
    if (!after.accept("GHOST")) return false;
    const std::string_view type = after.peek();
    if (type.size() != 1 || type[0] < '0' || type[0] > '5') return false;
    words = after;
    return true;
  }

  static bool acceptHidden(Words& words) {
    Words after = words;
    if (!after.accept("MLCAD") || !after.accept("HIDE")) return false;
    words = after;
    return true;
  }

  void readMeta(Words words, Prefixes prefixes) {
    const Words whole = words;
    const std::string_view keyword = words.next();
    if (keyword == "BFC") {
      texmap_.skipLine();
      if (const auto drawn = texmap_.drawnHere(prefixes.textured)) bfc_.read(words, line_, *drawn);
      return;
    }
    bfc_.skipMeta(keyword, words, line_);
    if (keyword == "!TEXMAP") {
      const std::size_t maps = file_.textureMaps.size();
      texmap_.read(words, line_);
      spend((file_.textureMaps.size() - maps) * Budget::kName);
      return;
    }
    texmap_.skipLine();
    if (keyword == "//") return;
    // A group's meta before a hidden line is that line's.
    if (keyword == "MLCAD" && words.peek() == "HIDE") lpub_.afterCommand(false);
    flexibleParts_.read(keyword, words, line_);
    const std::size_t records = lpub_.records();
    lpub_.read(keyword, words, line_);
    spend((lpub_.records() - records) * Budget::kDefinition);
    if (steps_.read(keyword, words, line_)) {
      texmap_.endAll();
    } else if (equalsIgnoringCase(keyword, "!COLOUR")) {
      readColor(words);
    } else if (keyword == "!PREVIEW") {
      readPreview(words);
    } else if (keyword == "PE_TEX_INFO") {
      spend(Budget::kName);
      prints_.readInfo(words, line_);
    } else if (keyword == "PE_TEX_PATH") {
      prints_.readPath(words);
    } else if (keyword == "ModelForGeneratedMesh") {
      // Studio's mark on the bare triangles of a bent hose.
      file_.lacksOptionalLines = true;
    } else if (file_.commands.empty()) {
      readHeader(whole);
    }
  }

  void readHeader(Words words) {
    if (const std::optional<FileKind> kind = statedKind(words)) {
      // Editors head every file "Unofficial Model", even one that is then put among the parts.
      file_.kind = *kind == FileKind::Model ? source_.kind : *kind;
      followsColorTable_ = false;
    } else if (followsColorTable_ && !words.done() && isTitle(words)) {
      file_.title = excerpt(words.rest());
      followsColorTable_ = false;
    } else if (words.accept("!LDRAW_ORG") && words.accept("Configuration")) {
      followsColorTable_ = true;
    }
  }

  void readColor(Words words) {
    if (std::optional<Color> color = parseColorDefinition(words)) {
      file_.colors.emplace(std::pair(color->code, line_), std::move(*color));
    } else {
      file_.report(Severity::Warning, line_, "skipped a !COLOUR that lacks a readable CODE or VALUE");
    }
  }

  void readPreview(Words words) {
    words.next();
    std::array<double, 12> numbers{};
    if (words.numbers(numbers) && orientation(placementFrom(numbers).linear) != 0) {
      file_.previewPose = placementFrom(numbers).linear;
    } else {
      file_.report(Severity::Warning, line_, "skipped an unreadable !PREVIEW");
    }
  }

  void readCommand(LineType type, Words& words, Prefixes prefixes) {
    Command command;
    command.type = type;
    command.line = line_;
    command.ghost = prefixes.ghost;
    command.generated = flexibleParts_.isGenerating();
    command.unframed = steps_.takeUnframed();
    bfc_.apply(command, texmap_.drawnHere(prefixes.textured).value_or(TextureScope::Drawn::Always));
    const std::optional<std::uint32_t> scope = texmap_.takeScope(prefixes.textured);
    const std::uint32_t hiddenFromStep = type == LineType::Reference ? steps_.takeHiddenFromStep() : 0;
    if (!scope || hiddenFromStep == 1) return;
    command.textureScope = *scope;

    const std::string_view colorWord = words.next();
    const std::optional<ColorCode> color = parseColorCode(colorWord);
    if (!color && !colorWord.empty()) {
      skipUnreadable([&] { return fmt::format("'{}' is not a colour", excerpt(colorWord)); });
    } else if (!color || !(type == LineType::Reference ? words.numbers(numbers_) : readPoints(words, command))) {
      skipUnreadable([&] { return whyNotANumber(words, type); });
    } else if (type == LineType::Reference && words.done()) {
      skipUnreadable([] { return std::string("it names no file"); });
    } else {
      command.color = *color;
      if (type == LineType::Reference) {
        command.indices[0] = static_cast<std::uint32_t>(file_.references.size());
        file_.references.push_back({placementFrom(numbers_), nameIndex(words.rest()), hiddenFromStep});
      } else if (!words.done() && command.isPolygon()) {
        prints_.readCoordinates(words, command);
      }
      file_.hasHiddenCommands = file_.hasHiddenCommands || command.ghost || hiddenFromStep != 0;
      file_.commands.push_back(command);
    }
  }

  /// False, and stopped at the faulty word, unless all are numbers. A faulty line adds no point.
  bool readPoints(Words& words, Command& command) {
    const auto count = std::min<std::size_t>(static_cast<std::size_t>(command.type), command.indices.size());
    struct Unknown {
      std::size_t corner;
      PointSpellings::Place place;
    };
    std::array<Unknown, 4> unknowns;
    std::size_t unknown = 0;
    for (std::size_t corner = 0; corner < count; ++corner) {
      const PointSpellings::Place place = spellings_.find(words.rest());
      if (place.isKnown) {
        command.indices[corner] = place.entry->point;
        words.skip(place.size);
      } else if (words.numbers(std::span(numbers_).subspan(3 * unknown, 3))) {
        unknowns[unknown++] = {corner, place};
      } else {
        return false;
      }
    }
    for (std::size_t index = 0; index < unknown; ++index) {
      const std::uint32_t point = pointIndex({numbers_[3 * index], numbers_[3 * index + 1], numbers_[3 * index + 2]});
      command.indices[unknowns[index].corner] = point;
      PointSpellings::remember(unknowns[index].place, point);
    }
    return true;
  }

  template <class Reason>
  void skipUnreadable(const Reason& reason) {
    if (!file_.wantsReport(Severity::Incomplete)) return;
    file_.report(Severity::Incomplete, line_, "skipped an unreadable line: " + reason());
  }

  [[gnu::always_inline]] std::uint32_t pointIndex(const dvec3& point) {
    if (points_.empty()) file_.origin = originNear(point);
    return points_.indexOf(vec3(point - file_.origin));
  }

  std::uint32_t nameIndex(std::string_view written) {
    // Most files have a handful of names, for which a table costs more than it saves.
    constexpr std::uint32_t kNamesWithoutTable = 12;
    const auto count = static_cast<std::uint32_t>(file_.names.size());
    for (std::uint32_t index = 0; index < std::min(count, kNamesWithoutTable); ++index) {
      if (file_.names[index].written == written) return index;
    }
    if (count >= kNamesWithoutTable) {
      if (const auto [entry, isNew] = laterNames_.try_emplace(written, count); !isNew) return entry->second;
    }
    spend(Budget::kName);
    file_.names.push_back({std::string(written), nameKey(written)});
    return count;
  }

  File& file_;
  const FileText& source_;
  Budget* budget_;
  BfcState bfc_;
  TexmapState texmap_;
  PrintMetas prints_;
  StepMetas steps_;
  LpubMetas lpub_;
  FlexibleParts flexibleParts_;
  PointPool points_;
  PointSpellings spellings_;
  std::unordered_map<std::string_view, std::uint32_t> laterNames_;
  /// Of the command being read. Clearing a local for each would take a twentieth of the parser's time.
  std::array<double, 12> numbers_{};
  std::uint32_t line_ = 0;
  /// three.js's packer puts a whole LDConfig.ldr before the model, whose title is still to come.
  bool followsColorTable_ = false;
};

}  // namespace

File parseFile(const FileText& source, Budget* budget) {
  File file;
  file.label = source.label;
  file.name = source.name;
  file.kind = source.kind;
  Parser(file, source, budget).read();
  return file;
}

}  // namespace brickshot::ldraw
