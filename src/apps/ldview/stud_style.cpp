#include "apps/ldview/stud_style.hpp"

namespace brickshot::ldview {
namespace {

/// The styles between the first two are five shapes of the logo.
constexpr double kPlainStyle = 0;
constexpr double kHighContrastStyle = 6;
constexpr double kHighContrastLogoStyle = 7;

/// LPub3D's INI file says UseStudStyle=0, and its flags are meant all the same.
bool isHeeded(const Keys& keys, std::string_view name) {
  return keys.isOn("UseStudStyle", true) || (keys.isFlag(name) && !keys.isFlag("UseStudStyle"));
}

}  // namespace

StudStyle studStyleOf(const Keys& keys) {
  const double style = isHeeded(keys, "StudStyle")
                           ? keys.whole("StudStyle", kPlainStyle, kPlainStyle, kHighContrastLogoStyle)
                           : kPlainStyle;
  const bool textured = keys.isOn("TextureStuds") && keys.isOn("AllowPrimitiveSubstitution", true);
  return {.logo = style != kPlainStyle && style != kHighContrastStyle,
          .texturedLogo = style == kPlainStyle && textured,
          .highContrast = style >= kHighContrastStyle,
          .automaticEdges = isHeeded(keys, "AutomateEdgeColor") && keys.isOn("AutomateEdgeColor")};
}

}  // namespace brickshot::ldview
