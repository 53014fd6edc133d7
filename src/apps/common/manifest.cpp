#include "apps/common/manifest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "support/strings.hpp"

namespace brickshot {
namespace {

/// Checks and removes the version. It goes first, since a newer manifest may have keys that are unknown here.
bool takeVersion(std::vector<JsonField>& fields) {
  const auto version = std::ranges::find(fields, "version", &JsonField::key);
  if (version == fields.end()) return false;
  if (version->text != std::to_string(kManifestVersion)) {
    throw Error(ErrorKind::BadOption, fmt::format("the manifest is of version {}, and this brickshot reads version {}",
                                                  excerpt(version->text), kManifestVersion));
  }
  fields.erase(version);
  return true;
}

}  // namespace

ManifestReader::ManifestReader(const std::filesystem::path& path, PictureOptions defaults,
                               std::vector<std::string> extraKeys)
    : records_(path), defaults_(std::move(defaults)), extraKeys_(std::move(extraKeys)) {}

std::optional<ManifestJob> ManifestReader::next() {
  while (const auto line = records_.next()) {
    try {
      if (auto job = parseLine(*line)) return job;
    } catch (const Error& error) {
      throw Error(error.kind(), fmt::format("{}: {}", records_.where(), error.what()));
    }
  }
  return std::nullopt;
}

std::optional<ManifestJob> ManifestReader::parseLine(const std::string& line) const {
  std::vector<JsonField> fields = parseJsonFields(line);
  if (takeVersion(fields) && fields.empty()) return std::nullopt;
  ManifestJob job;
  job.options = defaults_;
  for (JsonField& field : fields) {
    if (field.text.find('\0') != std::string::npos) throw Error(ErrorKind::BadOption, "a value holds a null character");
    if (field.key == "input") {
      job.input = std::move(field.text);
    } else if (field.key == "output") {
      job.output = std::move(field.text);
    } else if (std::ranges::find(extraKeys_, field.key) != extraKeys_.end()) {
      job.extras[field.key] = std::move(field.text);
    } else {
      setOption(job.options, field.key, field.text);
      job.settings.push_back({std::string(findOption(field.key)->name), std::move(field.text)});
    }
  }
  if (job.input.empty()) throw Error(ErrorKind::BadOption, "the job has no \"input\"");
  job.resolvedInput = records_.lines().resolve(job.input);
  job.where = records_.where();
  return job;
}

std::vector<ManifestJob> readManifest(const std::filesystem::path& path, const PictureOptions& defaults,
                                      const std::vector<std::string>& extraKeys) {
  ManifestReader reader(path, defaults, extraKeys);
  std::vector<ManifestJob> jobs;
  while (auto job = reader.next()) jobs.push_back(std::move(*job));
  return jobs;
}

}  // namespace brickshot
