#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <utility>

#include "apps/batch/picture_files.hpp"
#include "apps/batch/sweep.hpp"
#include "apps/cli/animation.hpp"
#include "apps/cli/commands.hpp"
#include "apps/cli/model_input.hpp"
#include "apps/cli/render_stats.hpp"
#include "apps/cli/shared_flags.hpp"
#include "brickshot/model.hpp"
#include "brickshot/scene.hpp"
#include "platform/head_start.hpp"
#include "support/paths.hpp"
#include "support/strings.hpp"

namespace brickshot::cli {
namespace {

struct RenderRequest {
  std::string input;
  std::string output;
  std::optional<ImageFormat> format;
  batch::BufferFiles buffers;
  int turntableFrames = 0;
  AnimationRequest animation;
  bool stats = false;
  bool force = false;
  int threads = 0;
  LibraryFlags library;
  PictureOptions options;
};

void addBufferFlags(CommandLine& line, batch::BufferFiles& buffers) {
  const auto add = [&line](const std::string& flag, const std::string& help, std::filesystem::path& target) {
    line.option(flag, "FILE", help, [flag, &target](const std::string& path) {
      const std::string extension = extensionOf(path);
      const bool isLegend = flag == "--legend";
      if (!extension.empty() && (isLegend ? extension != ".json" : extension != ".npy" && extension != ".png")) {
        throw Error(ErrorKind::BadOption, fmt::format("{}: expected a name that ends in {}, not '{}'", flag,
                                                      isLegend ? ".json" : ".npy or .png", path));
      }
      target = path;
    });
  };
  line.group("Buffers (.npy holds the exact values, .png a picture of them)");
  add("--depth", "Write each pixel's depth in LDU", buffers.depth);
  add("--normals", "Write each pixel's normal", buffers.normals);
  add("--ids", "Write which placed part each pixel shows", buffers.ids);
  add("--legend",
      "Write the camera and each id's part, colour and box as JSON (default with a buffer: NAME.legend.json)",
      buffers.legend);
}

bool parseRenderRequest(Arguments arguments, RenderRequest& request) {
  CommandLine line(
      "render", "Draws one part or model as a picture, or as an animation of one turn.",
      "  brickshot render 3001 --library ~/ldraw --color red -o brick.png\n"
      "  brickshot render castle.mpd --size 1920x1080 --view 20,-30 --ao --background white -o castle.jpg\n"
      "  brickshot render castle.mpd --step 4 --fade --fit model -o step4.png\n"
      "  brickshot render castle.mpd --turntable 60 --fps 20 -o turn.webp\n"
      "  brickshot render castle.mpd --depth depth.npy --ids ids.png");
  line.positional("input", kInputHelp, request.input);
  line.option(
      "-o,--output", "FILE",
      "A .png, .jpg or .webp file, a folder, or - for standard output (default: the input's name with .png, here)",
      request.output);
  line.option("--format", "png|jpeg|webp|gif",
              "The format where the output's name does not tell; gif is for --turntable (default png)",
              request.animation.format);
  addForceFlag(line, request.force);
  request.library.addTo(line);
  addThreadsFlag(line, request.threads);
  line.flag("--stats", "Print the time per stage, and what each culling stage removed", request.stats);
  line.group("Animation");
  addIntegerFlag(line, "--turntable", "Animate one full turn in this many frames, as .webp, .gif or .png", 1,
                 kMostFrames, request.turntableFrames);
  addNumberFlag(line, "--fps", "RATE", "Frames a second", kFrameRates, request.animation.framesPerSecond);
  addBufferFlags(line, request.buffers);
  addPictureAndLimitFlagsFor(arguments, line, request.options);
  if (!line.parse(arguments)) return false;
  if (request.turntableFrames == 0 && !request.animation.format.empty())
    request.format = batch::parsePictureFormat(request.animation.format);
  return true;
}

std::filesystem::path picturePathFor(const RenderRequest& request, std::string_view extension) {
  const std::string& output = request.output;
  if (output == "-" || (output.empty() && request.input == "-")) return "-";
  std::error_code ignored;
  if (!output.empty() && !output.ends_with('/') && !std::filesystem::is_directory(output, ignored)) return output;
  const std::string name =
      request.input == "-" ? "stdin" : batch::withoutModelExtension(std::string(lastSegment(request.input)));
  return std::filesystem::path(output) / fmt::format("{}.{}", name, extension);
}

/// Beside the picture, or else beside the first buffer, whichever is a plain file. Empty if there are no buffers.
std::filesystem::path defaultLegendFor(const batch::PictureFiles& files) {
  const std::vector<std::filesystem::path> paths = files.all();
  if (paths.size() == 1) return {};
  for (const std::filesystem::path& path : paths) {
    if (path.has_extension()) return std::filesystem::path(path).replace_extension(batch::kLegendEnding);
  }
  return {};
}

void checkOutputs(const batch::PictureFiles& files, const RenderRequest& request) {
  for (const std::filesystem::path& path : files.all()) {
    if (path == "-" && path != files.buffers.legend && ::isatty(STDOUT_FILENO) != 0) {
      throw Error(ErrorKind::BadOption, "refusing to write binary data to a terminal; name a file, or redirect it");
    }
  }
  if (const auto named = batch::formatOfName(files.picture); named && request.format && named != request.format) {
    throw Error(ErrorKind::BadOption, fmt::format("{}: the name and --format disagree", files.picture.native()));
  }
}

batch::PictureFiles filesFor(const RenderRequest& request) {
  const ImageFormat format = request.format.value_or(ImageFormat::Png);
  batch::PictureFiles files{picturePathFor(request, batch::formatExtension(format)), format, request.buffers};
  if (files.buffers.legend.empty()) files.buffers.legend = defaultLegendFor(files);
  checkOutputs(files, request);
  return files;
}

/// A thumbnail may be done before the threads have started.
bool isSureToUseThreads(const RenderRequest& request) {
  constexpr std::int64_t kThumbnailPixels = std::int64_t{256} * 256;
  const RenderOptions& picture = request.options.render;
  return request.turntableFrames > 0 || std::int64_t{picture.width} * picture.height > kThumbnailPixels;
}

[[noreturn]] void renderAndExit(const RenderRequest& request, const batch::PictureFiles& files) {
  auto lapStart = std::chrono::steady_clock::now();
  const auto lap = [&lapStart] {
    const auto now = std::chrono::steady_clock::now();
    return std::chrono::duration<double>(now - std::exchange(lapStart, now)).count();
  };
  StageTimes times;
  guard::Guard guard(request.force);
  const Library library = request.library.open(guard);
  const Model model = openGuarded(guard, library, request.input, request.options.load);
  const batch::PictureOutputs outputs = batch::claimPictureFiles(guard, files);
  reportDiagnostics(model.diagnostics(), request.options);
  times.load = lap();
  const Rendering rendering = render(model, batch::renderOptionsFor(files, request.options));
  reportDiagnostics(rendering.warnings, request.options);
  times.render = lap();
  batch::writePictureFiles(rendering, outputs, request.options);
  times.write = lap();
  // Standard output may carry the picture.
  if (request.stats) {
    std::fputs(statsText(times, rendering.stats, model.info()).c_str(), stderr);
    std::fputs(choicesText(model, request.options.render).c_str(), stderr);
  }
  exitWithStatusOf(model, request.options);
}

/// The frames are those of `batch --turntable`.
[[noreturn]] void turnAndExit(const RenderRequest& request) {
  if (request.options.render.camera)
    throw Error(ErrorKind::BadOption, "--camera is fixed, so it cannot go with --turntable");
  if (request.stats || !batch::PictureFiles{{}, {}, request.buffers}.all().empty())
    throw Error(ErrorKind::BadOption, "--stats and the buffers are of one picture; for those of each frame, use batch");
  const std::string& format = request.animation.format;
  const Animation animation(picturePathFor(request, format.empty() ? "png" : toLower(format)), request.animation,
                            request.options);
  guard::Guard guard(request.force);
  const Library library = request.library.open(guard);
  const Model model = openGuarded(guard, library, request.input, request.options.load);
  const guard::Output output = animation.claim(guard);
  reportDiagnostics(model.diagnostics(), request.options);

  batch::Sweep sweep;
  sweep.turntableFrames = request.turntableFrames;
  const auto optionsOf = [&](int frame) {
    batch::Variant variant = sweep.variant(request.options, {}, static_cast<std::uint64_t>(frame));
    variant.resolve(model);
    return variant.options.render;
  };
  const PreparedScene scene(model, optionsOf(0));
  bool warned = false;
  animation.write(output, sweep.turntableFrames, [&](int frame) {
    Rendering rendering = scene.render(optionsOf(frame));
    if (!rendering.warnings.empty() && !std::exchange(warned, true))
      reportDiagnostics(rendering.warnings, request.options);
    return std::move(rendering.image);
  });
  exitWithStatusOf(model, request.options);
}

}  // namespace

int runRender(Arguments arguments) {
  RenderRequest request;
  if (!parseRenderRequest(arguments, request)) return kSuccess;
  std::optional<platform::HeadStart> headStart;
  if (request.threads == 0 && isSureToUseThreads(request)) headStart.emplace();
  if (request.turntableFrames > 0) withThreads(request.threads, [&] { turnAndExit(request); });
  const batch::PictureFiles files = filesFor(request);
  withThreads(request.threads, [&] { renderAndExit(request, files); });
  return kSuccess;
}

}  // namespace brickshot::cli
