#pragma once

#include <string_view>

// The names by which a folder is known as a training set.
namespace brickshot {

constexpr std::string_view kRecipeName = "dataset.json";
constexpr std::string_view kRecordsFolder = "records";

}  // namespace brickshot
