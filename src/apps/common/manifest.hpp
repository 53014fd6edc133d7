#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "apps/common/json.hpp"
#include "apps/common/json_records.hpp"
#include "brickshot/options.hpp"

// A manifest is a JSON Lines file with one job a line:
//   {"version": 1}
//   {"input": "3001", "output": "red.png", "color": "red", "size": [256, 128], "ortho": true}
// "version" may stand alone or within a job; a manifest without it is of version 1.
// It may also be one JSON array of those objects, and have comments: see JsonRecords.
namespace brickshot {

constexpr int kManifestVersion = 1;

struct ManifestJob {
  /// As written.
  std::string input;
  /// What to pass to Model::open: the file beside the manifest if there is one, else `input`.
  std::string resolvedInput;
  /// As written; empty if there is none.
  std::string output;
  /// The reader's defaults with this line's options on top.
  PictureOptions options;
  /// This line's options under their declared names, in order.
  std::vector<JsonField> settings;
  /// The values of the reader's extra keys, as JsonField::text gives them.
  std::map<std::string, std::string> extras;
  /// "file:line", for messages.
  std::string where;
};

/// Reads jobs one at a time, so a manifest may be of any length.
class ManifestReader {
 public:
  /// `extraKeys` are allowed beside the options. Throws Error if the file cannot be read.
  explicit ManifestReader(const std::filesystem::path& path, PictureOptions defaults = {},
                          std::vector<std::string> extraKeys = {});

  /// Nothing at the end. Throws an Error of kind BadOption, starting with "file:line: ", for a faulty line.
  std::optional<ManifestJob> next();
  void rewind() { records_.rewind(); }

 private:
  /// Nothing for a line that only states the version.
  [[nodiscard]] std::optional<ManifestJob> parseLine(const std::string& line) const;

  JsonRecords records_;
  PictureOptions defaults_;
  std::vector<std::string> extraKeys_;
};

/// All of a manifest's jobs.
std::vector<ManifestJob> readManifest(const std::filesystem::path& path, const PictureOptions& defaults = {},
                                      const std::vector<std::string>& extraKeys = {});

}  // namespace brickshot
