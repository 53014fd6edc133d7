#include "apps/batch/report.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cmath>

#include "apps/common/json.hpp"
#include "apps/common/model_json.hpp"

namespace brickshot::batch {
namespace {

constexpr int kReportVersion = 1;

int createReport(const std::filesystem::path& path) {
  if (path == "-") return ::dup(STDOUT_FILENO);
  std::error_code ignored;
  std::filesystem::create_directories(path.parent_path(), ignored);
  return ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
}

/// Without a line end.
std::string reportLine(const Outcome& outcome) {
  const Job& job = outcome.job;
  const RenderOptions& render = job.variant.options.render;
  JsonObject line;
  line.integer("version", kReportVersion)
      .integer("job", job.number)
      .text("input", job.input)
      .text("output", job.files.picture.native())
      .text("status", toString(outcome.status));
  if (outcome.status == JobStatus::Failed) line.text("error", outcome.error);
  if (!render.color.empty()) line.text("color", render.color);
  if (render.view) line.raw("view", jsonArray(std::array{render.view->latitude, render.view->longitude}, jsonNumber));
  if (render.step) line.integer("step", *render.step);
  if (job.variant.frame) line.integer("frame", *job.variant.frame);
  if (outcome.width > 0) line.integer("width", outcome.width).integer("height", outcome.height);
  line.number("seconds", std::round(outcome.seconds * 1e4) / 1e4);
  return line.raw("diagnostics", diagnosticsJson(outcome.diagnostics)).str();
}

}  // namespace

ReportFile::ReportFile(const std::filesystem::path& path) : path_(path), descriptor_(createReport(path)) {
  if (descriptor_ < 0) fail(errno);
}

ReportFile::~ReportFile() {
  ::close(descriptor_);
}

void ReportFile::add(const Outcome& outcome) {
  const std::string line = reportLine(outcome) + "\n";
  for (std::string_view rest = line; !rest.empty();) {
    const ssize_t count = ::write(descriptor_, rest.data(), rest.size());
    if (count > 0) rest.remove_prefix(static_cast<std::size_t>(count));
    if (count >= 0 || errno == EINTR) continue;
    const int code = errno;
    // Standard output may be a file that held something before.
    [[maybe_unused]] const bool cut = path_ != "-" && ::ftruncate(descriptor_, size_) == 0;
    fail(code);
  }
  size_ += static_cast<std::int64_t>(line.size());
}

void ReportFile::fail(int code) const {
  throw Error(ErrorKind::Io,
              fmt::format("{}: cannot write the report: {}", path_.native(), std::generic_category().message(code)));
}

}  // namespace brickshot::batch
