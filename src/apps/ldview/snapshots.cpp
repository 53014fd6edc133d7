#include "apps/ldview/snapshots.hpp"

#include <array>
#include <optional>

#include "apps/common/line_reader.hpp"
#include "brickshot/diagnostics.hpp"
#include "support/strings.hpp"

namespace brickshot::ldview {
namespace {

/// In the order of ImageType, which is also that of SaveImageType.
constexpr std::array<std::string_view, 3> kImageSuffixes{".png", ".bmp", ".jpg"};

std::optional<ImageType> typeOfSuffix(std::string_view suffix) {
  for (std::size_t index = 0; index < kImageSuffixes.size(); ++index) {
    if (equalsIgnoringCase(suffix, kImageSuffixes[index])) return static_cast<ImageType>(index);
  }
  return equalsIgnoringCase(suffix, ".jpeg") ? std::optional(ImageType::Jpeg) : std::nullopt;
}

/// `output` is empty for a picture that is named after its model.
ImageType imageTypeFor(const Keys& keys, const std::filesystem::path& output) {
  if (keys.has("SnapshotSuffix")) {
    if (const auto type = typeOfSuffix(keys.text("SnapshotSuffix"))) return *type;
    keys.reject("SnapshotSuffix", ".png, .bmp or .jpg");
  }
  if (!output.empty() && !keys.isFlag("SaveImageType")) {
    return typeOfSuffix(output.extension().native()).value_or(ImageType::Png);
  }
  return static_cast<ImageType>(static_cast<int>(keys.whole("SaveImageType", 1, 1, 3)) - 1);
}

Snapshot snapshotOfModel(std::string_view name) {
  if (name.size() > 2 && name.starts_with('"') && name.ends_with('"')) name = name.substr(1, name.size() - 2);
  Snapshot snapshot;
  snapshot.model = inputPath(name);
  const std::size_t colon = name.rfind(':');
  std::error_code ignored;
  if (colon != std::string_view::npos && !std::filesystem::exists(snapshot.model, ignored) &&
      std::filesystem::exists(inputPath(name.substr(0, colon)), ignored)) {
    snapshot.model = inputPath(name.substr(0, colon));
    snapshot.submodel = name.substr(colon + 1);
  }
  return snapshot;
}

Snapshot listedSnapshot(const Keys& keys, std::string_view name) {
  Snapshot snapshot = snapshotOfModel(name);
  snapshot.type = imageTypeFor(keys, {});
  std::string file = snapshot.model.stem();
  if (!snapshot.submodel.empty()) file += '-' + inputPath(snapshot.submodel).stem().native();
  file += kImageSuffixes.at(static_cast<std::size_t>(snapshot.type));
  snapshot.output = (keys.has("SaveDir") ? inputPath(keys.text("SaveDir")) : snapshot.model.parent_path()) / file;
  return snapshot;
}

}  // namespace

std::vector<Snapshot> snapshotsOf(const Call& call) {
  const Keys& keys = call.keys;
  if (keys.has("ExportFile") || keys.has("ExportFilesList") || keys.isOn("ExportFiles")) {
    throw Error(ErrorKind::BadOption, "exports (POV-Ray, STL, 3DS) are not supported: brickshot only draws pictures");
  }
  const bool hasList = keys.has("SaveSnapshotsList");
  if (!hasList && !keys.isOn("SaveSnapshots") && !keys.has("SaveSnapshot")) {
    throw Error(ErrorKind::BadOption,
                "no picture was asked for: give -SaveSnapshot=FILE, -SaveSnapshots=1 or -SaveSnapshotsList=FILE");
  }
  if (!hasList && call.models.empty()) throw Error(ErrorKind::BadOption, "no model was named");
  if (!hasList && !keys.isOn("SaveSnapshots")) {
    Snapshot snapshot = snapshotOfModel(call.models.front());
    const std::string output = keys.text("SaveSnapshot");
    // No shell expands a tilde after an equals sign.
    snapshot.output = output.starts_with("~/") ? inputPath(output) : std::filesystem::path(output);
    snapshot.type = imageTypeFor(keys, snapshot.output);
    return {snapshot};
  }
  std::vector<Snapshot> snapshots;
  for (const std::string& name : call.models) snapshots.push_back(listedSnapshot(keys, name));
  if (hasList) {
    LineReader lines(inputPath(keys.text("SaveSnapshotsList")));
    while (const auto name = lines.next()) snapshots.push_back(listedSnapshot(keys, *name));
  }
  return snapshots;
}

}  // namespace brickshot::ldview
