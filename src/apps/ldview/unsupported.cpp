#include "apps/ldview/unsupported.hpp"

#include <fmt/format.h>

#include <array>

#include "apps/ldview/stud_style.hpp"
#include "support/strings.hpp"

namespace brickshot::ldview {
namespace {

struct UnsupportedSwitch {
  std::string_view key;
  /// The state that brickshot draws.
  bool state;
  std::string_view instead;
  /// It matters only while this key is on.
  std::string_view parent = {};
};

constexpr auto kUnsupportedSwitches = std::to_array<UnsupportedSwitch>({
    {"BoundingBoxesOnly", false, "parts are drawn in full"},
    {"CutawayMode", false, "nothing is cut away"},
    {"DrawLightDats", false, "light.dat gives no light"},
    {"NoLightGeom", false, "light.dat is drawn"},
    {"ProcessLDConfig", true, "the library's colour table is used"},
    {"RandomColors", false, "parts keep their colours"},
    {"RemoveHiddenLines", false, "hidden lines are drawn", "Wireframe"},
    {"SaveZMap", false, "no .ldvz file is written; see 'brickshot render --help' for depth maps"},
    {"ShowAxes", false, "no axes are drawn"},
    {"ShowType5ControlPoints", false, "no control points are drawn", "ConditionalHighlights"},
    {"StereoMode", false, "one view is drawn"},
    {"Texmaps", true, "textures are drawn"},
    {"UseQualityStuds", true, "studs are drawn in full"},
    {"UseStipple", false, "clear parts are blended"},
    {"WireframeFog", false, "there is no fog", "Wireframe"},
});

constexpr auto kContrastTuningKeys = std::to_array<std::string_view>(
    {"BlackEdgeColor", "DarkEdgeColor", "PartColorValueLDIndex", "PartEdgeContrast", "PartEdgeSaturation"});

}  // namespace

std::vector<std::string> unsupportedKeyWarnings(const Keys& keys) {
  std::vector<std::string> warnings;
  const auto warn = [&](std::string_view key, std::string_view instead) {
    warnings.push_back(fmt::format("{}={} is not supported: {}", key, excerpt(keys.text(key)), instead));
  };
  for (const auto& [key, state, instead, parent] : kUnsupportedSwitches) {
    if (keys.isOn(key, state) != state && (parent.empty() || keys.isOn(parent))) warn(key, instead);
  }
  if (keys.has("CustomConfigPath")) warn("CustomConfigPath", "only LDConfig sets colours");
  if (keys.has("PreferenceSet")) warn("PreferenceSet", "only the [General] section is read");
  const StudStyle style = studStyleOf(keys);
  if (style.highContrast && keys.isOn("StudCylinderColorEnabled", true)) {
    warnings.push_back(fmt::format("StudStyle={} is supported in part: the sides of studs keep their part's colour",
                                   excerpt(keys.text("StudStyle"))));
  }
  for (const std::string_view key : kContrastTuningKeys) {
    if ((style.highContrast || style.automaticEdges) && keys.has(key)) {
      warn(key, "edges are light on dark parts and black on others");
    }
  }
  return warnings;
}

}  // namespace brickshot::ldview
