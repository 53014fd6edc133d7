#include "apps/common/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "brickshot/diagnostics.hpp"
#include "support/strings.hpp"

namespace brickshot {
namespace {

using Json = nlohmann::ordered_json;

/// Reading a value recurses, so its depth is bounded.
constexpr int kDeepestJson = 16;

bool holdsObject(const Json& value) {
  return value.is_object() || (value.is_array() && std::any_of(value.begin(), value.end(), holdsObject));
}

std::string flagText(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) return jsonNumber(value.get<double>());
  if (!value.is_array() || holdsObject(value)) return value.dump();
  std::string text;
  for (const Json& item : value) text += flagText(item) + ",";
  if (!text.empty()) text.pop_back();
  return text;
}

/// Without the library's error code and its line number, which would be mistaken for the file's.
std::string_view jsonErrorReason(std::string_view message) {
  const std::size_t column = message.find("column ");
  return message.substr(column != std::string_view::npos ? column : message.find("] ") + 2);
}

Json parseJson(std::string_view json) {
  const auto checkDepth = [](int depth, Json::parse_event_t, const Json&) {
    if (depth > kDeepestJson) throw Error(ErrorKind::BadOption, "the JSON is nested too deeply");
    return true;
  };
  try {
    return Json::parse(json, checkDepth);
  } catch (const Json::exception& error) {
    throw Error(ErrorKind::BadOption, "not valid JSON: " + excerpt(jsonErrorReason(error.what())));
  }
}

}  // namespace

std::string jsonString(std::string_view text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string jsonNumber(double value) {
  // Adding zero turns -0 into 0.
  return std::isfinite(value) ? fmt::format("{}", value + 0.0) : "null";
}

JsonObject& JsonObject::raw(std::string_view key, std::string_view json) {
  members_ += fmt::format("{}{}: {}", members_.empty() ? "" : ", ", jsonString(key), json);
  return *this;
}

std::vector<JsonField> parseJsonFields(std::string_view json) {
  const Json object = parseJson(json);
  if (!object.is_object()) throw Error(ErrorKind::BadOption, "expected one JSON object, in braces");
  std::vector<JsonField> fields;
  for (const auto& member : object.items()) {
    if (!member.value().is_null()) fields.push_back({member.key(), flagText(member.value())});
  }
  return fields;
}

std::vector<std::string> parseJsonItems(std::string_view json) {
  const Json array = parseJson(json);
  if (!array.is_array()) throw Error(ErrorKind::BadOption, "expected one JSON array, in brackets");
  std::vector<std::string> items;
  for (const Json& item : array) items.push_back(item.dump());
  return items;
}

}  // namespace brickshot
