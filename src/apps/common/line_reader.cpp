#include "apps/common/line_reader.hpp"

#include <fmt/format.h>

#include <array>
#include <fstream>
#include <sstream>
#include <vector>

#include "brickshot/diagnostics.hpp"
#include "platform/failure.hpp"
#include "platform/files.hpp"
#include "support/strings.hpp"

namespace brickshot {
namespace {

constexpr std::size_t kLongestLine = std::size_t{1} << 20U;
constexpr std::size_t kLargestPipedText = std::size_t{256} << 20U;

std::string labelOfText(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : path.native();
}

/// Reads a pipe or a device, which may have no end.
std::string readStreamedText(const std::filesystem::path& path) {
  using platform::InputFile;
  std::string text;
  std::vector<char> piece(std::size_t{1} << 16U);
  try {
    const InputFile file = path == "-" ? InputFile::standardInput() : InputFile::open(path.c_str());
    for (std::size_t count = 0; (count = file.read(piece)) > 0;) {
      if (text.size() + count > kLargestPipedText) {
        throw Error(ErrorKind::Limit,
                    fmt::format("{}: over the limit of {} MiB for a list or a manifest from a pipe; a "
                                "file may be of any length",
                                labelOfText(path), kLargestPipedText >> 20U));
      }
      text.append(piece.data(), count);
      // No text has these, in any encoding that is read. The reader refuses their line, so the rest is not needed.
      if (std::string_view(piece.data(), count).find(std::string_view("\0\0\0", 3)) != std::string_view::npos) break;
    }
  } catch (const platform::Failure& failure) {
    const bool absent = failure.code() == std::errc::no_such_file_or_directory;
    throw Error(absent ? ErrorKind::NotFound : ErrorKind::Io,
                fmt::format("{}: cannot read: {}", labelOfText(path), failure.reason()));
  }
  return text;
}

std::unique_ptr<std::istream> openRewindable(const std::filesystem::path& path) {
  std::error_code ignored;
  if (path != "-" && std::filesystem::is_regular_file(path, ignored)) {
    auto file = std::make_unique<std::ifstream>(path, std::ios::binary);
    if (file->is_open()) return file;
  }
  // This also words the error for a file that cannot be opened.
  return std::make_unique<std::istringstream>(readStreamedText(path));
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
  atLineStart_ = true;
  pending_.clear();
}

std::optional<std::string> LineReader::next() {
  for (std::string line; readLine(line);) {
    const std::string_view content = trim(line);
    if (!content.empty() && !content.starts_with('#')) return std::string(content);
  }
  return std::nullopt;
}

std::string LineReader::where() const {
  return fmt::format("{}:{}", labelOfText(path_), lineNumber_);
}

std::string LineReader::resolve(const std::string& name) const {
  // An absolute name would come out the same below, at the price of a system call.
  if (!path_.has_parent_path() || name.starts_with('/')) return name;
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

int LineReader::nextByte() {
  if (pending_.empty()) {
    int unit = nextUnit();
    if (afterReturn_ && unit == '\n') unit = nextUnit();
    afterReturn_ = unit == '\r';
    if (unit < 0) return unit;
    if (atLineStart_) ++lineNumber_;
    atLineStart_ = unit == '\n' || unit == '\r';
    if (unit == 0) throw Error(ErrorKind::BadOption, where() + ": not a line of text");
    if (atLineStart_) return '\n';
    if (encoding_ == Encoding::Bytes) return unit;
    const auto first = static_cast<char32_t>(unit);
    appendUtf8(pending_, startsSurrogatePair(first) ? joinSurrogates(first, static_cast<char32_t>(nextUnit())) : first);
  }
  const int byte = static_cast<unsigned char>(pending_.front());
  pending_.erase(0, 1);
  return byte;
}

void LineReader::takePlainBytes(std::string& text, std::size_t size) {
  if (encoding_ != Encoding::Bytes || atLineStart_) return;
  std::streambuf& bytes = *stream_->rdbuf();
  constexpr int kLastAscii = 0x7F;
  for (int byte = bytes.sgetc(); byte >= ' ' && byte <= kLastAscii && text.size() < size; byte = bytes.snextc())
    text += static_cast<char>(byte);
}

bool LineReader::readLine(std::string& line) {
  line.clear();
  int byte = nextByte();
  if (byte < 0) return false;
  for (; byte >= 0 && byte != '\n'; byte = nextByte()) {
    if (line.size() > kLongestLine) throw Error(ErrorKind::BadOption, where() + ": not a line of text");
    line += static_cast<char>(byte);
  }
  return true;
}

}  // namespace brickshot
