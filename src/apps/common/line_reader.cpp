#include "apps/common/line_reader.hpp"

#include <fmt/format.h>

#include <array>
#include <fstream>
#include <sstream>

#include "brickshot/diagnostics.hpp"
#include "support/files.hpp"
#include "support/strings.hpp"

namespace brickshot {
namespace {

constexpr std::size_t kLongestLine = std::size_t{1} << 20U;
constexpr std::size_t kLargestPipedText = std::size_t{1} << 31U;

std::unique_ptr<std::istream> openRewindable(const std::filesystem::path& path) {
  std::error_code ignored;
  if (path != "-" && std::filesystem::is_regular_file(path, ignored)) {
    auto file = std::make_unique<std::ifstream>(path, std::ios::binary);
    if (file->is_open()) return file;
  }
  // This also words the error for a file that cannot be opened.
  return std::make_unique<std::istringstream>(readInput(path, kLargestPipedText));
}

}  // namespace

LineReader::LineReader(const std::filesystem::path& path) : path_(path), stream_(openRewindable(path)) {
  rewind();
}

void LineReader::rewind() {
  std::array<char, 4> bytes{};
  stream_->rdbuf()->pubseekpos(0);
  const std::string_view head(bytes.data(), static_cast<std::size_t>(stream_->rdbuf()->sgetn(bytes.data(), 4)));
  encoding_ = encodingOf(head);
  int markSize = head.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  if (head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF")) markSize = 2;
  stream_->rdbuf()->pubseekpos(markSize);
  lineNumber_ = 0;
  afterReturn_ = false;
}

std::optional<std::string> LineReader::next() {
  for (std::string line; readLine(line);) {
    const std::string_view content = trim(line);
    if (!content.empty() && !content.starts_with('#')) return std::string(content);
  }
  return std::nullopt;
}

std::string LineReader::where() const {
  return fmt::format("{}:{}", path_ == "-" ? "standard input" : path_.native(), lineNumber_);
}

std::string LineReader::resolve(const std::string& name) const {
  if (!path_.has_parent_path()) return name;
  const std::filesystem::path beside = path_.parent_path() / name;
  std::error_code ignored;
  return std::filesystem::exists(beside, ignored) ? beside.native() : name;
}

int LineReader::nextUnit() {
  const int first = stream_->rdbuf()->sbumpc();
  if (encoding_ == Encoding::Bytes || first < 0) return first;
  const int second = stream_->rdbuf()->sbumpc();
  if (second < 0) return second;
  return encoding_ == Encoding::Utf16Little ? second * 256 + first : first * 256 + second;
}

bool LineReader::readLine(std::string& line) {
  line.clear();
  int unit = nextUnit();
  if (afterReturn_ && unit == '\n') unit = nextUnit();
  if (unit < 0) return false;
  ++lineNumber_;
  for (; unit >= 0 && unit != '\n' && unit != '\r'; unit = nextUnit()) {
    if (unit == 0 || line.size() > kLongestLine) throw Error(ErrorKind::BadOption, where() + ": not a line of text");
    const auto first = static_cast<char32_t>(unit);
    if (encoding_ == Encoding::Bytes) {
      line += static_cast<char>(unit);
    } else {
      appendUtf8(line, startsSurrogatePair(first) ? joinSurrogates(first, static_cast<char32_t>(nextUnit())) : first);
    }
  }
  afterReturn_ = unit == '\r';
  return true;
}

}  // namespace brickshot
