#include "apps/common/json_records.hpp"

#include "brickshot/diagnostics.hpp"
#include "support/strings.hpp"

namespace brickshot {
namespace {

constexpr std::size_t kLongestRecord = std::size_t{1} << 20U;

}  // namespace

std::optional<std::string> JsonRecords::next() {
  int byte = nextNonBlank();
  if (layout_ == Layout::Unknown) {
    layout_ = byte == '[' ? Layout::Array : Layout::Lines;
    if (layout_ == Layout::Array) byte = nextNonBlank();
  }
  if (layout_ == Layout::Array && byte == ']') {
    layout_ = Layout::ClosedArray;
    byte = nextNonBlank();
  }
  where_ = lines_.where();
  if (layout_ == Layout::Array && byte < 0) refuse("the array lacks its closing bracket");
  if (byte < 0) return std::nullopt;
  if (layout_ == Layout::ClosedArray) refuse("there is more after the array");
  return readRecord(byte);
}

void JsonRecords::rewind() {
  lines_.rewind();
  layout_ = Layout::Unknown;
  inString_ = escaped_ = false;
}

int JsonRecords::nextByte() {
  int byte = lines_.nextByte();
  if (!inString_ && (byte == '#' || byte == '/')) {
    if (byte == '/' && lines_.nextByte() != '/') {
      where_ = lines_.where();
      refuse("not valid JSON: a stray '/'; a comment starts with // or #");
    }
    while (byte >= 0 && byte != '\n') byte = lines_.nextByte();
  }
  if (byte == '\n' || (byte == '"' && !escaped_)) inString_ = byte == '"' && !inString_;
  escaped_ = inString_ && byte == '\\' && !escaped_;
  return byte;
}

int JsonRecords::nextNonBlank() {
  int byte = nextByte();
  while (byte == '\n' || isBlank(static_cast<char>(byte))) byte = nextByte();
  return byte;
}

std::string JsonRecords::readRecord(int first) {
  std::string record;
  int depth = 0;
  for (int byte = first; byte >= 0; byte = nextByte()) {
    if (layout_ == Layout::Lines && byte == '\n') break;
    if (layout_ == Layout::Array && !inString_) {
      if (depth == 0 && byte == ']') layout_ = Layout::ClosedArray;
      if (depth == 0 && (byte == ',' || byte == ']')) break;
      if (byte == '{' || byte == '[') ++depth;
      if (byte == '}' || byte == ']') --depth;
    }
    if (record.size() > kLongestRecord) refuse("not a line of text");
    record += static_cast<char>(byte);
  }
  return record;
}

void JsonRecords::refuse(const std::string& reason) const {
  throw Error(ErrorKind::BadOption, where_ + ": " + reason);
}

}  // namespace brickshot
