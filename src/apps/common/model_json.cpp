#include "apps/common/model_json.hpp"

#include <algorithm>

#include "apps/common/flag_wording.hpp"
#include "apps/common/json.hpp"

namespace brickshot {

std::string diagnosticsJson(const std::vector<Diagnostic>& diagnostics) {
  return jsonArray(diagnostics, [](const Diagnostic& diagnostic) {
    return JsonObject()
        .text("severity", diagnostic.severity == Severity::Warning ? "warning" : "incomplete")
        .text("file", diagnostic.file)
        .integer("line", diagnostic.line)
        .text("text", withFlags(diagnostic.text))
        .str();
  });
}

std::string infoJson(const ModelInfo& info, const std::vector<Diagnostic>& diagnostics) {
  JsonObject bounds;
  bounds.raw("min", jsonArray(info.boundsMin, jsonNumber)).raw("max", jsonArray(info.boundsMax, jsonNumber));
  const auto onlyWarns = [](const Diagnostic& diagnostic) { return diagnostic.severity == Severity::Warning; };
  return JsonObject()
      .integer("version", 1)
      .text("title", info.title)
      .integer("triangles", info.triangles)
      .integer("lines", info.lines)
      .integer("optional_lines", info.optionalLines)
      .integer("parts", info.parts)
      .integer("steps", info.steps)
      .raw("submodels", jsonArray(info.submodels, jsonString))
      .raw("bounds", bounds.str())
      .raw("missing", jsonArray(info.missing, jsonString))
      .boolean("complete", std::ranges::all_of(diagnostics, onlyWarns))
      .raw("diagnostics", diagnosticsJson(diagnostics))
      .str();
}

}  // namespace brickshot
