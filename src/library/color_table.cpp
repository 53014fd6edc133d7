#include "library/color_table.hpp"

#include <algorithm>
#include <map>

#include "library/color_names.hpp"

namespace brickshot::library {

ColorTable::ColorTable(std::vector<ldraw::Color> colors) {
  std::map<ldraw::ColorCode, ldraw::Color*> lastByCode;
  for (ldraw::Color& color : colors) lastByCode[color.code] = &color;
  colors_.reserve(lastByCode.size());
  for (const auto& [code, color] : lastByCode) colors_.push_back(std::move(*color));
}

ColorTable ColorTable::parse(std::string_view text) {
  std::vector<ldraw::Color> colors;
  for (ldraw::Lines lines(text); !lines.done();) {
    ldraw::Words words(lines.next());
    if (!words.accept("0") || !equalsIgnoringCase(words.next(), "!COLOUR")) continue;
    if (auto color = ldraw::parseColorDefinition(words)) colors.push_back(std::move(*color));
  }
  return ColorTable(std::move(colors));
}

const ldraw::Color* ColorTable::find(ldraw::ColorCode code) const {
  const auto found = std::ranges::lower_bound(colors_, code, {}, &ldraw::Color::code);
  if (found != colors_.end() && found->code == code) return &*found;
  return this == &standard() ? nullptr : standard().find(code);
}

Rgba ColorTable::edgeOf(const ldraw::Color& color) const {
  const ldraw::Color* named = color.edgeCode ? find(*color.edgeCode) : nullptr;
  return named != nullptr ? named->material.color : color.edge;
}

const ldraw::Color* ColorTable::findByName(std::string_view name) const {
  const std::string key = colorNameKey(name);
  const auto found =
      std::ranges::find_if(colors_, [&key](const ldraw::Color& color) { return hasColorNameKey(color.name, key); });
  if (found != colors_.end()) return &*found;
  const ldraw::Color* newer = this == &standard() ? nullptr : standard().findByName(name);
  // A colour that has been renamed keeps the value that this table gives its code.
  return newer != nullptr ? find(newer->code) : nullptr;
}

}  // namespace brickshot::library
